"""Sending files."""

from typing import Annotated, Any

from fastapi import Depends, Response

from app.reports.download import MEDIA_TYPES, Download, render
from app.reports.model import Format, Paper, Report

REPORT_RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {"content": {MEDIA_TYPES[name].split(";")[0]: {} for name in ("csv", "xlsx", "pdf")}}
}
"""For the `responses` of an API route that sends a report."""


async def _wanted(format: Format = "pdf", paper: Paper = "a4") -> tuple[Format, Paper]:
    return format, paper


ReportFormat = Annotated[tuple[Format, Paper], Depends(_wanted)]


def send(file: Download) -> Response:
    return Response(file.content, media_type=file.media_type, headers=file.headers)


def send_report(report: Report, wanted: tuple[Format, Paper]) -> Response:
    return send(render(report, wanted[0], paper=wanted[1]))
