"""/teams/{team_id}/imports"""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Response, UploadFile
from pydantic import Field

from app.api.common import Out, TeamAccess
from app.http.downloads import REPORT_RESPONSES, send
from app.reports.download import render
from app.services.imports import importer
from app.services.imports.importer import Preview
from app.services.imports.options import ImportOptions
from app.services.imports.plan import Action, Line
from app.services.imports.roster_codes import CodeReading
from app.sheets.choices import Kind
from app.sheets.layout import Answer, Layout
from app.sheets.printed import as_json

router = APIRouter(prefix="/teams/{team_id}/imports", tags=["imports"])
_SHOWN_RECORDS = 100


class ImportQuery(ImportOptions):
    """A query has no mappings, so each of these is given once per entry."""

    columns: list[str] = Field(default=[], description="`C=ignore`, `Alias=person`.")  # type: ignore[assignment]
    marks: list[str] = Field(default=[], description="`o=1`.")  # type: ignore[assignment]
    codes: list[str] = Field(default=[], description="`E=Early 07:00-15:00`, `L=Late`, `X=off`.")  # type: ignore[assignment]


class ImportProblem(Out):
    detail: str
    option: str | None = Field(description="The option that can settle it.")
    answers: list[Answer]


class ImportOut(Out):
    summary: str
    problem: ImportProblem | None = Field(description="Why the file cannot be imported as it is.")
    layout: Layout = Field(description="How it was read; `notes` says what was skipped or assumed.")
    records: dict[str, Any] | None = Field(
        description=f"The first {_SHOWN_RECORDS}, as `skillmix read` prints them."
    )
    counts: dict[Action, dict[str, int]] = {}
    changes: list[Line] = Field(default=[], description="The first 100 of each action.")
    absent: list[str] = Field(default=[], description="Not in the file, and kept.")
    warnings: list[str] = []
    fingerprint: str | None = None
    codes: list[CodeReading] = Field(
        default=[], description="What a roster's codes stand for.", exclude_if=lambda c: not c
    )
    roster_id: int | None = Field(
        default=None, description="The draft that was made.", exclude_if=lambda id: id is None
    )


def _show(found: Preview, *, done: bool = False) -> ImportOut:
    plan, refusal = found.plan, found.refusal
    shown = ImportOut(
        summary=plan.sentence(done=done) if plan else str(refusal),
        problem=refusal
        and ImportProblem(detail=str(refusal), option=refusal.option, answers=refusal.answers),
        layout=found.layout,
        records=None if found.records is None else as_json(found.records, _SHOWN_RECORDS),
        codes=found.codes,
    )
    if plan:
        shown.counts = {action: dict(counts) for action, counts in plan.counts.items()}
        shown.changes, shown.warnings = plan.lines, plan.warnings
        shown.absent, shown.fingerprint = plan.absent, plan.fingerprint
        shown.roster_id = plan.roster.id if plan.roster else None
    return shown


@router.post("/{kind}/preview")
def preview_import(
    access: TeamAccess, kind: Kind, file: UploadFile, query: Annotated[ImportQuery, Query()]
) -> ImportOut:
    """What was understood, and what would change. Nothing is stored."""
    return _show(importer.preview(access, kind, file.file.read(), ImportOptions.parse(dict(query))))


@router.post("/{kind}")
def import_file(
    access: TeamAccess, kind: Kind, file: UploadFile, query: Annotated[ImportQuery, Query()]
) -> ImportOut:
    """All or nothing. A file that is faulty or can be read in several ways is a 422."""
    options = ImportOptions.parse(dict(query))
    return _show(importer.store(access, kind, file.file.read(), options), done=True)


@router.get("/{kind}/template", response_class=Response, responses=REPORT_RESPONSES)
def download_import_template(
    access: TeamAccess, kind: Kind, format: Literal["xlsx", "csv"] = "xlsx"
) -> Response:
    return send(render(importer.template(access, kind), format))
