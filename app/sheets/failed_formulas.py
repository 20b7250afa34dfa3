"""Cells of an XLSX sheet that show an error, or whose formula was never worked out.

calamine gives both as empty, which would pass for "no skill" or "no hours".
"""

import io
import re
import zipfile
from xml.etree import ElementTree

NOT_CALCULATED = "#NOT-CALCULATED"

_ERROR = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_NO_RESULT = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>()'
)


def failed_formulas(data: bytes, sheet: str) -> dict[int, dict[int, str]]:
    """What to show in each such cell, by row and column."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        part = _part(archive, sheet)
        xml = archive.read(part) if part in archive.namelist() else b""
    failed: dict[int, dict[int, str]] = {}
    for pattern, sign in ((_ERROR, b't="e"'), (_NO_RESULT, b"<f")):
        for found in pattern.finditer(xml) if sign in xml else ():
            column = 0
            for code in found[1]:
                column = column * 26 + code - ord("A") + 1
            shown = found[3].decode(errors="replace") or NOT_CALCULATED
            failed.setdefault(int(found[2]) - 1, {})[column - 1] = shown
    return failed


def _part(archive: zipfile.ZipFile, sheet: str) -> str:
    if "xl/workbook.xml" not in archive.namelist():
        return ""
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    ids = [
        value
        for entry in book.iterfind(".//{*}sheet")
        for attribute, value in entry.items()
        if entry.get("name") == sheet and attribute.endswith("}id")
    ]
    target = next((link.get("Target", "") for link in links if link.get("Id") in ids), "")
    return target[1:] if target.startswith("/") else f"xl/{target}"
