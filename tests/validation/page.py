"""Filling the tables of template.md in, and writing the page."""

import csv
import json
import re
import sys
from pathlib import Path

from support.its90 import OUTSIDE
from validation import alcohol, gum, handbook, instruction5, instruction6, its90, petroleum
from validation.checks import Check, Outside

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
SOURCES = {
    "instruction5": instruction5.checks,
    "instruction6": instruction6.checks,
    "its90": its90.checks,
    "alcohol": alcohol.checks,
    "gost": petroleum.gost,
    "astm": petroleum.astm,
    "handbook": handbook.checks,
    "gum": gum.checks,
}
HEADER = ["Compared", "Values", "Left out", "Tolerance", "Largest difference", "Verdict"]


def markdown(header, rows):
    return "\n".join([f"| {' | '.join(header)} |", "|---" * len(header) + "|", *(f"| {' | '.join(r)} |" for r in rows)])


def outside_cells(check, folder, old_page):
    """The check's line, and whether it was computed now. Without its data, the line is that of the old page."""
    what, path = f"{check.what} †", folder / check.file
    if path.exists():
        text = path.read_text(encoding="utf-8")
        data = json.loads(text) if path.suffix == ".json" else list(csv.DictReader(text.splitlines()))
        return Check(what, *check.compare(data)).cells(), True
    old = re.search(rf"^\| ({re.escape(what)} \|.*) \|$", old_page, re.MULTILINE)
    return old[1].split(" | ") if old else [what, "0", "All", "", "", "Not compared"], False


def examples(checks):
    rows = [
        [check.what * (place == 0), name, *(number.replace("-", "−") for number in numbers)]
        for check in checks
        for place, (name, *numbers) in enumerate(check.shown)
    ]
    return "\n\n" + markdown(["Example", "Quantity", "Expected", "Tripoint"], rows) if rows else ""


def verdict(rows):
    verdicts = {row[-1] for row in rows}
    return next(word for word in ("**FAIL**", "Not compared", "Pass") if word in verdicts)


def compose(old_page, folder=OUTSIDE, sources=SOURCES):
    """The page's text, the lines that do not pass, and the titles of those that were kept."""
    text = Path(__file__).with_name("template.md").read_text(encoding="utf-8")
    summary, failed, kept = [], [], []
    for key, source in sources.items():
        checks, rows = list(source()), []
        for check in checks:
            cells, fresh = (
                outside_cells(check, folder, old_page) if isinstance(check, Outside) else (check.cells(), True)
            )
            rows.append(cells)
            kept += [] if fresh else [check.what]
        failed += [row for row in rows if row[-1] == "**FAIL**"]
        before, _, after = text.partition(f"{{{key}}}")
        text = before + markdown(HEADER, rows) + examples(c for c in checks if isinstance(c, Check)) + after
        title = re.findall(r"^## (.+)", before, re.MULTILINE)[-1]
        link = f"[{title}](#{re.sub(r'[^a-z0-9 -]', '', title.lower()).replace(' ', '-')})"
        values = sum(int(row[1].replace(",", "")) for row in rows)
        summary.append([link, str(len(rows)), f"{values:,}", verdict(rows)])
    return text.replace("{summary}", markdown(["Source", "Comparisons", "Values", "Verdict"], summary)), failed, kept


def write(page=PAGE, folder=OUTSIDE, sources=SOURCES):
    """The exit status: 1 if a tolerance is exceeded. The page is written in either case, and shows where."""
    text, failed, kept = compose(page.read_text(encoding="utf-8") if page.exists() else "", folder, sources)
    page.write_text(text, encoding="utf-8", newline="\n")
    if kept:
        print("Other people's data is not at hand, so these lines are kept as they stood:", *kept, sep="\n  ")
    for what, _, _, tolerance, largest, _ in failed:
        print(f"FAIL: {what}: the largest difference is {largest}; the tolerance is {tolerance}.", file=sys.stderr)
    print(f"Wrote {page.name}. Comparisons beyond their tolerance: {len(failed) or 'none'}.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(write())
