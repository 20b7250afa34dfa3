"""A report as a file to hand to a browser."""

import re
import unicodedata
from dataclasses import dataclass
from urllib.parse import quote

from app.reports import csv_file, pdf, workbook
from app.reports.model import Format, Paper, Report

MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pdf": "application/pdf",
    "ics": "text/calendar",
    "json": "application/json",
}


@dataclass(frozen=True)
class Download:
    content: bytes
    title: str
    """Any text; the file's name is made from it."""
    extension: str

    @property
    def media_type(self) -> str:
        return MEDIA_TYPES[self.extension]

    @property
    def file_name(self) -> str:
        return f"{_stem(self.title)}.{self.extension}"

    @property
    def headers(self) -> dict[str, str]:
        """RFC 6266: the name in UTF-8, and in ASCII for older clients."""
        plain = _stem(unicodedata.normalize("NFKD", self.title).encode("ascii", "ignore").decode())
        names = f"filename=\"{plain}.{self.extension}\"; filename*=UTF-8''{quote(self.file_name)}"
        return {"Content-Disposition": f"attachment; {names}"}


def render(report: Report, format: Format, paper: Paper = "a4") -> Download:
    if format == "csv":
        content = csv_file.render(report)
    else:
        content = {"xlsx": workbook, "pdf": pdf}[format].render(report, paper)
    return Download(content, f"{report.title} {report.team[:50]} {report.date}", format)


def _stem(title: str) -> str:
    """Letters and digits of any script, joined by hyphens, within every file system's length."""
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in title)
    return re.sub(" +", "-", kept.strip()).encode()[:200].decode(errors="ignore") or "download"
