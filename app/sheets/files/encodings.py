"""Turning bytes into text.

A file in an old code page does not say which. Statistical detectors need more than the handful of
accented names in a skill matrix, so each code page is judged by whether its words could be words.
"""

import codecs
import re
import unicodedata

from app.sheets.cells import words
from app.sheets.layout import Layout, Unreadable, question

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "iso8859-2": "Central European (ISO)",
    "mac-roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp1251": "Cyrillic",
    "koi8-r": "Cyrillic (KOI8)",
    "cp866": "Cyrillic (DOS)",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
ENCODINGS = {"utf-8": "Unicode (UTF-8)", "utf-16": "Unicode (UTF-16)", **CODE_PAGES}

_ALPHABETS = [
    set(letters)
    for letters in (
        *("äöüßé", "àâçéèêëîïôùûüœ", "áéíóúñüºª", "áâãàçéêíóôõúºª", "àèéìòù", "åäöé", "æøåé"),
        *("äöšžõü", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű"),
        *("ăâîşţșț", "čćđšž", "çğıöşüâ\u0307", "ąčęėįšųūž", "āčēģīķļņšūž"),
    )
]
_SIGNS = "–—‘’“”„«»€£°×·•…§±½¼¾µ®™\xa0○●◎△"
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_SIGN_AT_EDGE = re.compile(f"^(?![£])[{_SIGNS}]+|[{_SIGNS}]+$|[’\xa0–]")
_MISPLACED = re.compile("[ìòù].|è[aeiou]|æ$")
_SAMPLE_BYTES = 200_000


def decode(data: bytes, chosen: str | None, layout: Layout) -> str:
    layout.encoding = encoding = chosen or _marked(data) or _unmarked(data, layout)
    try:
        if codecs.lookup(encoding).name in ("idna", "punycode", "unicode-escape"):
            raise LookupError
        text = data.decode(encoding)
        text.encode()
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise Unreadable(
            f"Line {line} is not valid {encoding} text. Save the file again as UTF-8, or choose "
            "its encoding.",
            option="encoding",
        ) from None
    except (LookupError, ValueError):
        raise Unreadable(f"There is no encoding “{encoding}”.", option="encoding") from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise Unreadable("This is not a spreadsheet. Use CSV, TSV, XLSX, XLS or ODS.")
    if "\ufffd" in text or re.search("Ã[\xa0-\xbf]", text):
        layout.note("Some letters were already garbled when the file was saved. Check the names.")
    return text


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)


def _unmarked(data: bytes, layout: Layout) -> str:
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 10, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    if 0 in start or _is_mostly_utf8(data):
        return "utf-8"
    encoding = _code_page(data)
    layout.note(f"The text was read as {CODE_PAGES[encoding]} ({encoding}). Check the accents.")
    return encoding


def _is_mostly_utf8(data: bytes) -> bool:
    """A stray byte in a UTF-8 file must be reported, not turn every other accent into two signs."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    accented = len(text) - len(text.encode("ascii", "ignore")) - broken
    return accented >= 2 * broken


def _code_page(data: bytes) -> str:
    lines = dict.fromkeys(line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(lines)[:_SAMPLE_BYTES].rsplit(b"\n", len(lines) > 500)[0]
    readings: dict[tuple[str, ...], str] = {}
    for encoding in CODE_PAGES:
        try:
            found = _WORD.findall(sample.decode(encoding))
        except UnicodeError:
            continue
        unusual = tuple(dict.fromkeys(word for word in found if not word.isascii()))[:300]
        readings.setdefault(unusual, encoding)
    scores = {reading: _score(reading) for reading in readings}
    ranked = sorted(readings, key=scores.__getitem__, reverse=True)
    best = [reading for reading in ranked if scores[reading] == scores[ranked[0]]]
    if scores[best[0]][0] >= 0.8 and (len(best) == 1 or readings[best[0]] == "cp1252"):
        return readings[best[0]]
    western = next((found for found in readings if readings[found] == "cp1252"), ())
    if scores[best[0]][0] < 0.8 and western and all(map(_is_lightly_accented, western)):
        return "cp1252"
    raise question(
        "The file does not say how its letters are encoded. Which of these reads right?",
        "encoding",
        {readings[r]: f"{' '.join(r[:4])[:60]} ({CODE_PAGES[readings[r]]})" for r in ranked[:8]},
    )


def _score(found: tuple[str, ...]) -> tuple[float, int]:
    """The share of words that could be words, and then the number of known ones."""
    possible = [word for word in found if _could_be_word(word)]
    known = sum(len(word) > 1 and _is_known_script_word(word) for word in possible)
    return len(possible) / max(len(found), 1), known


def _is_known_script_word(word: str) -> bool:
    # Accents do not count in a key, so Latin words are known in every Latin code page.
    return not words.key(word).isascii() and words.key(word) in words.KNOWN


def _could_be_word(word: str) -> bool:
    return all(map(_is_spelt_possibly, _SIGN_AT_EDGE.sub(" ", word).split()))


def _is_lightly_accented(word: str) -> bool:
    return word.isalpha() and sum(not sign.isascii() for sign in word) <= max(2, 0.7 * len(word))


def _is_spelt_possibly(word: str) -> bool:
    if word.isascii() or word == "£":
        return True
    if not all(unicodedata.category(sign)[0] in "LM" for sign in word):
        return False
    tail = word.removeprefix("Mc")[1:]
    if tail != tail.lower() and not word.replace("ß", "").isupper():
        return False
    scripts = {unicodedata.name(sign, "?").split()[0] for sign in word if sign not in "ºªー"}
    if scripts - {"LATIN"}:
        return scripts <= {"CJK", "HIRAGANA", "KATAKANA"} or (
            len(scripts) == 1 and scripts != {"HALFWIDTH"}
        )
    accented = [sign for sign in word.lower() if not sign.isascii()]
    return (
        _is_lightly_accented(word)
        and not _MISPLACED.search(word.lower())
        and any(alphabet.issuperset(accented) for alphabet in _ALPHABETS)
    )
