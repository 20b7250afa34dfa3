"""Cells of a workbook that show an error, or whose formula was never worked out.

calamine gives both as empty, which would pass for "no skill" or "no hours".
"""

import io
import re
import struct
import zipfile
from xml.etree import ElementTree

NOT_CALCULATED = "#NOT-CALCULATED"

_ERROR = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"[^<>]* t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_NO_RESULT = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>()'
)
_XLS_SHEET_START = b"\x09\x08\x10\x00\x00\x06\x10\x00"
_XLS_ERROR = re.compile(
    rb"\x06\x00..(...\x00)..\x02\x00([\x00\x07\x0f\x17\x1d\x24\x2a])\x00\x00\x00\xff\xff"
    rb"|\x05\x02\x08\x00(...\x00)..([\x00\x07\x0f\x17\x1d\x24\x2a])\x01",
    re.DOTALL,
)
"""The records Formula and BoolErr of [MS-XLS], with their row and column and an error's code."""
_XLS_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_ODS_ERROR = b'office:string-value="" calcext:value-type="error"'

Failed = dict[int, dict[int, str]]
"""What to show in each such cell, by row and column."""


def ods_showing_errors(data: bytes) -> bytes:
    """Without its empty value, an error cell is read by the text that it shows."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "content.xml" not in names or _ODS_ERROR not in archive.read("content.xml"):
            return data
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as copy:
            for name in dict.fromkeys(names):
                copy.writestr(name, archive.read(name).replace(_ODS_ERROR, b""))
    return stream.getvalue()


def failed_in_xls(data: bytes, sheet: int) -> Failed:
    """Found by their bytes: a record that a jump between sectors cuts in two is missed."""
    failed: Failed = {}
    for part in data.split(_XLS_SHEET_START)[sheet + 1 : sheet + 2]:
        for found in _XLS_ERROR.finditer(part):
            row, column = struct.unpack("<HH", found[1] or found[3])
            failed.setdefault(row, {})[column] = _XLS_CODES.get((found[2] or found[4])[0], "#N/A")
    return failed


def failed_in_xlsx(data: bytes, sheet: str) -> Failed:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        part = _part(archive, sheet)
        xml = archive.read(part) if part in archive.namelist() else b""
    failed: Failed = {}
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
