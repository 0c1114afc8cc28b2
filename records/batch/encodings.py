"""Telling the encoding of a text file.

A laboratory's file may hold one name in a sea of digits, too little for letter statistics. So a Windows code page is
chosen by spelling: in the right one, each word keeps to one alphabet.
"""

import codecs
import re

from tripoint.engine.errors import InputError
from tripoint.engine.text import tr
from tripoint.records.batch.source import BLOCK_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_POLISH = "ąćęłńóśźż"
_ALPHABETS = {
    "cp1250": (_POLISH, "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "äöüßé", "ăâîşţ", "čćđšž"),
    "cp1251": ("абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґў",),
    "cp1252": ("àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßœ",),
}
_SIGNS = r"[°µ±§«»–—„“”‘’…№€·×²³‰®©™•\xa0]|\b[Øø](?!\w)"
_MOST_WORDS = 2000


def marked_encoding(head: bytes) -> str:
    """What the first bytes show: a byte-order mark, or the zero bytes of UTF-16. Otherwise UTF-8."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    for zeros, others, name in ((head[1::2], head[::2], "utf-16-le"), (head[::2], head[1::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 4 > 2 * others.count(0):
            return name
    return "utf-8"


def code_page(path: str) -> str:
    """The code page of a file that is not UTF-8. Where the words leave doubt, InputError."""
    words = _foreign_words(path)
    scores = {name: sum(_is_spelled(word, name) for word in words) for name in _ALPHABETS}
    best = max(scores, key=scores.__getitem__)  # of equals, the first
    sample = b" ".join(words)
    rivals = (name for name in scores if scores[name] == scores[best] and "cp1251" in (name, best))
    undecided = any(sample.decode(name, "replace") != sample.decode(best, "replace") for name in rivals)
    if undecided or scores[best] <= len(words) / 2 or any(map(_is_utf8, words)):
        raise undecodable(path, "utf-8")
    return best


def undecodable(path: str, encoding: str) -> InputError:
    with open(path, encoding=encoding, errors="replace") as lines:
        number, line = next(((n, line) for n, line in enumerate(lines, 1) if "\ufffd" in line), (1, ""))
    text = tr(
        "The encoding of the file is not clear: line {line} is not {encoding} (“{text}”). Save the file as UTF-8, or "
        "name its encoding."
    )
    near = line[max(line.find("\ufffd") - 20, 0) :][:40].strip()
    return InputError(text.format(line=number, encoding=encoding.upper(), text=near), "encoding")


def _foreign_words(path: str) -> set[bytes]:
    words: set[bytes] = set()
    with open(path, "rb") as file:
        while len(words) < _MOST_WORDS and (block := file.read(BLOCK_BYTES // 8) + file.readline(BLOCK_BYTES)):
            if not block.isascii():
                words.update(word for word in re.findall(rb"[A-Za-z\x80-\xff]+", block) if not word.isascii())
    return words


def _is_utf8(word: bytes) -> bool:
    """Whether a word betrays a file of two encodings. Short words in capitals may be valid UTF-8 by chance."""
    text = word.decode("utf-8", "replace")
    return len(text) > 3 and re.fullmatch(r"[A-Za-zÀ-ž]+|[Ѐ-џ]+", text) is not None and not text.isupper()


def _is_spelled(word: bytes, encoding: str) -> bool:
    for part in re.split(_SIGNS, word.decode(encoding, "replace")):
        if part.isascii():
            continue
        letters = {letter for letter in part.lower() if not letter.isascii()}
        has_latin = re.search("[A-Za-z]", part) is not None
        all_polish = len(part) > 2 and letters <= set(_POLISH)
        fits_script = not has_latin if encoding == "cp1251" else has_latin or all_polish
        cased = part.isupper() or part[1:].islower() or part[1:].istitle() or len(part) == 1  # as in kPa
        if not (fits_script and cased and any(letters <= set(alphabet) for alphabet in _ALPHABETS[encoding])):
            return False
    return True
