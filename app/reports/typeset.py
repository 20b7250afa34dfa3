"""The child process of pdf.py: a laid-out report as JSON on stdin, the PDF on stdout."""

import json
import sys
import unicodedata
from collections import defaultdict
from pathlib import Path
from typing import Any

import typst

_LAYOUT = Path(__file__).with_name("report.typ")
_PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"
_EAST_ASIAN = {"CJK", "HIRAGANA", "KATAKANA", "HANGUL", "BOPOMOFO", "HALFWIDTH", "FULLWIDTH"}


def typeset(document: dict[str, Any], fonts: typst.Fonts) -> bytes:
    missing = _missing_fonts(json.dumps(document, ensure_ascii=False), fonts)
    inputs = {"report": json.dumps(document | {"missing_fonts": missing})}
    compiler = typst.Compiler(_LAYOUT.read_bytes(), font_paths=fonts, sys_inputs=inputs)
    content = compiler.compile(pdf_tags=False)
    assert isinstance(content, bytes)
    return content


def _missing_fonts(text: str, fonts: typst.Fonts) -> list[str]:
    wanted = defaultdict(list)
    for character in sorted(set(text)):
        if not character.isascii() and unicodedata.category(character)[0] in "LNPS":
            wanted[_font_for(character)].append(character)
    # Typst draws a box for a missing glyph without a word, except in PDF/A, which forbids that.
    missing = []
    for font, characters in wanted.items():
        probe = typst.Compiler(_PROBE, font_paths=fonts, sys_inputs={"text": " ".join(characters)})
        try:
            probe.compile(pdf_standards="a-2b")
        except typst.TypstError:
            missing.append(font)
    return missing


def _font_for(character: str) -> str:
    script = unicodedata.name(character, "LATIN").replace("-", " ").split()[0]
    if script in _EAST_ASIAN or "\u3000" <= character <= "\u30ff":
        return "Noto Sans CJK (Debian: fonts-noto-cjk)"
    if character >= "\U0001f000":
        return "Noto Color Emoji (Debian: fonts-noto-color-emoji)"
    if not character.isalpha():
        return "the Noto fonts for signs and symbols (Debian: fonts-noto-core)"
    family = "" if script in {"LATIN", "GREEK", "CYRILLIC"} else f" {script.title()}"
    return f"Noto Sans{family} (Debian: fonts-noto-core)"


if __name__ == "__main__":
    sys.stdout.buffer.write(typeset(json.load(sys.stdin), typst.Fonts()))
