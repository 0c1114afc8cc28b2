// Every document of Tripoint. The data is JSON from records/documents/pdf.py; its strings are set as plain text.
#let data = json(bytes(sys.inputs.data))
#let first = data.groups.at(0).at(0)
#let ink = rgb("#1d3a57")
#let muted = luma(80)

// A word too long for its line, such as a long identifier, may break anywhere.
#show regex("\S{32,}"): word => word.text.clusters().map(box).join()
#show "ILAC-G8": box

#set document(title: (first.document.title + " " + first.frame.number).trim(), author: first.frame.laboratory)
#set text(font: "Libertinus Serif", size: 10pt, lang: first.language, number-width: "tabular")
#set par(spacing: 0.8em, leading: 0.5em)
#set block(spacing: 0.8em)
#set page(paper: "a4", flipped: first.frame.landscape, margin: (x: 20mm, top: 15mm, bottom: 20mm))
#show heading: set text(size: 11pt, fill: ink)
#show heading: set block(above: 1.1em, below: 0.6em)

#let ruled(item, rows) = {
  let letters = item.align.clusters()
  // An empty last column carries the rules of a table of text to the margin.
  let filler = if letters.all(letter => letter == "l") { (table.cell(inset: 0pt)[],) } else { () }
  table(
    columns: letters.map(letter => if letter == "l" { auto } else { 1fr }) + filler.map(_ => 1fr),
    align: letters.map(letter => (l: left, c: center, r: right).at(letter)) + filler.map(_ => left),
    inset: (left: 4pt, right: if filler == () { 4pt } else { 10pt }, y: 2.9pt),
    stroke: (_, y) => (bottom: if y == 0 { 0.6pt + ink } else { 0.25pt + luma(195) }),
    table.header(..item.header.map(strong), ..filler),
    ..rows.map(row => row + filler).flatten(),
  )
}

#let flowed(item) = {
  set text(size: 9pt)
  if item.columns == 1 or item.rows == () {
    ruled(item, item.rows)
  } else {
    // Columns of equal length, as many rows each as a page holds at most.
    let most = if first.frame.landscape { 34 } else { 58 }
    let pages = calc.ceil(item.rows.len() / (most * item.columns))
    let parts = item.rows.chunks(calc.ceil(item.rows.len() / (pages * item.columns)))
    for sheet in parts.chunks(item.columns) {
      block(breakable: false, grid(
        columns: (1fr,) * item.columns,
        column-gutter: 7mm,
        ..sheet.map(rows => ruled(item, rows)),
      ))
    }
  }
}

#let show-block(item) = {
  if item.type == "Heading" {
    heading(item.text)
  } else if item.type == "Paragraph" {
    par(text(size: if item.small { 8.5pt } else { 1em }, weight: if item.strong { "bold" } else { "regular" }, item.text))
  } else if item.type == "Fields" {
    grid(
      columns: (42mm, 1fr),
      column-gutter: 4mm,
      row-gutter: 0.55em,
      ..item.rows.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
    )
  } else if item.type == "Bullets" {
    list(..item.items)
  } else if item.type == "Table" {
    flowed(item)
  } else if item.type == "Equation" {
    text(size: 9pt, math.equation(block: true, alt: item.source, eval(item.source, mode: "math").body))
  } else if item.type == "PageBreak" {
    pagebreak(weak: true)
  }
}

// The last block stays on one page with what follows it, so that neither signatures nor the end mark stand alone.
#let show-blocks(items, followed) = {
  for (place, item) in items.enumerate() {
    if followed and place == items.len() - 1 and item.type != "PageBreak" {
      block(sticky: true, width: 100%, show-block(item))
    } else {
      show-block(item)
    }
  }
}

#let show-document(doc, frame) = {
  let end = if doc.end != "" { align(center, text(size: 8.5pt, fill: muted, doc.end)) }

  if frame.laboratory != "" or data.logo != () {
    grid(
      columns: (1fr, auto),
      align: horizon,
      column-gutter: 6mm,
      [#text(size: 12pt, weight: "bold", fill: ink, frame.laboratory) \ #text(size: 9pt, fill: muted, frame.address)],
      if data.logo != () { box(width: 45mm, align(right, image(bytes(data.logo), height: 15mm, fit: "contain"))) },
    )
    line(length: 100%, stroke: 0.8pt + ink)
  }

  align(center, block(above: 1.3em, below: 1.3em, {
    text(size: 17pt, weight: "bold", fill: ink, doc.title)
    if frame.number != "" { h(0.7em) + text(size: 14pt, frame.number) }
    if doc.subtitle != "" { linebreak() + text(size: 11pt, doc.subtitle) }
  }))

  show-blocks(doc.blocks, frame.signatures != ())

  if frame.signatures != () {
    block(breakable: false, sticky: end != none and doc.annex == (), above: 1.2em, {
      frame.place_and_date
      v(11mm)
      grid(
        columns: (1fr,) * frame.signatures.len(),
        column-gutter: 18mm,
        ..frame.signatures.map(((role, name)) => block(
          width: 100%,
          stroke: (top: 0.4pt),
          inset: (top: 4pt),
          text(size: 9pt)[#text(fill: muted, role) #h(0.4em) #name],
        )),
      )
    })
  }

  if doc.annex != () {
    pagebreak()
    show-blocks(doc.annex, end != none)
  }
  end
}

// The footer and the watermark of a page belong to the last sheet that began on or before it.
#let sheet-here() = query(<sheet>).filter(mark => mark.location().page() <= here().page()).last().value
#set page(
  footer: context {
    let (group, place) = sheet-here()
    let sheet = data.groups.at(group).at(place)
    let start = query(<sheet>).filter(mark => mark.value.at(0) == group).first().location().page()
    let last = query(<group-end>).at(group).location().page()
    set text(size: 8.5pt, fill: muted)
    line(length: 100%, stroke: 0.4pt + muted)
    grid(
      columns: (1fr, auto, auto),
      column-gutter: 5mm,
      sheet.document.title + " " + sheet.frame.number,
      sheet.frame.stamp,
      sheet.page.replace("{n}", str(here().page() - start + 1)).replace("{m}", str(last - start + 1)),
    )
  },
  background: context {
    let (group, place) = sheet-here()
    let watermark = data.groups.at(group).at(place).frame.watermark
    if watermark != "" {
      let size = calc.min(90pt, 1000pt / watermark.clusters().len())
      let words = text(size: size, weight: "bold", fill: rgb("#f6e2e0"), watermark)
      rotate(-52deg, box(width: 340mm, words))
    }
  },
)

#for (name, content) in data.files {
  let kind = if name.ends-with(".xml") { "application/xml" } else { "application/json" }
  pdf.attach(name, bytes(content), relationship: "data", mime-type: kind, description: name)
}

#for (group, sheets) in data.groups.enumerate() {
  for (place, sheet) in sheets.enumerate() {
    if group + place > 0 { pagebreak() }
    set text(lang: sheet.language)
    [#metadata((group, place)) <sheet>]
    show-document(sheet.document, sheet.frame)
  }
  [#metadata(group) <group-end>]
}
