"""The Import page: upload, preview, correct, confirm."""

from contextlib import suppress
from typing import Literal

from fastapi import APIRouter, Response
from starlette.datastructures import UploadFile

from app.db.models.uploads import Upload
from app.errors import NotFound
from app.http.dependencies import Id, OptionalId
from app.http.downloads import send
from app.reports.download import render
from app.services.demand import shifts
from app.services.imports import importer, uploads
from app.services.imports.options import ImportOptions
from app.services.workers import HoursForAll
from app.sheets.cells.grid import letter
from app.sheets.choices import Kind
from app.sheets.files.encodings import ENCODINGS
from app.sheets.layout import NoTable
from app.web import import_form
from app.web.forms import Form, Posted
from app.web.import_form import as_query, options_in
from app.web.page import AsPlanner, InTeam, TeamPage

router = APIRouter(prefix="/teams/{team_id}/import")
_SHOWN_AFTER: dict[Kind, str] = {
    "matrix": "skills",
    "people": "people",
    "products": "products",
    "demand": "demand",
    "leave": "roster/leave",
}


def _preview(
    page: TeamPage,
    kind: Kind,
    upload: Upload,
    options: ImportOptions,
    *,
    correction: Form | None = None,
    confirmation: Form | None = None,
) -> Response:
    preview = importer.preview(page.access, kind, upload.content, options)
    path = f"import/{kind}/{upload.id}"
    answers = preview.refusal.answers if preview.refusal else preview.layout.offers
    meanings = import_form.code_meanings(shifts.rows(page.access) if preview.codes else [])
    is_asked = bool(answers) and not isinstance(preview.refusal, NoTable)
    is_unread = preview.records is None and options == ImportOptions() and not is_asked
    return page.render(
        "imports/preview.html",
        likelier=is_unread and importer.likelier_kind(page.access, kind, upload.content),
        known_tasks_only=page.url(path, **as_query(options) | {"unknown_tasks": "skip"}),
        kind=kind,
        upload=upload,
        preview=preview,
        address=lambda step: page.url(f"{path}/{step}", **as_query(options)),
        answers=[(page.url(path, **as_query(options, answer)), answer.label) for answer in answers],
        removing=page.url(path, **as_query(options) | {"missing": "remove"}),
        correction=correction or import_form.correction_form(kind, options, preview.layout),
        confirmation=confirmation or Form(options),
        marks=import_form.shown_marks(options, preview.layout),
        role_names=import_form.role_names(kind),
        columns=import_form.shown_columns(kind, preview.layout),
        meanings=meanings,
        code_form=import_form.code_form(options, preview.codes, meanings),
        shift_label=import_form.shift_label,
        afresh=page.url(path, **as_query(options) | {"remembered": "ignore"}),
        encodings=ENCODINGS,
        letter=letter,
    )


@router.get("")
def start(page: AsPlanner) -> Response:
    return page.redirect("import/matrix")


@router.get("/{kind}")
def show(page: AsPlanner, kind: Kind, kept: OptionalId = None, sheet: str = "") -> Response:
    if kept is not None:
        with suppress(NotFound):
            found = uploads.find(page.access, kept)
            return page.render("imports/more.html", kind=kind, upload=found, sheet=sheet)
    return page.render("imports/upload.html", kind=kind, form=Form())


@router.post("/{kind}")
def upload(page: InTeam, kind: Kind, form: Posted) -> Response:
    assert form.sent is not None
    file = form.sent.get("file")
    with form.attempt():
        if isinstance(file, UploadFile) and file.filename:
            kept = uploads.keep(page.access, file.filename, file.file.read())
        else:
            kept = uploads.keep(page.access, "Pasted cells", form.value("cells").encode())
        return page.redirect(f"import/{kind}/{kept.id}")
    return page.render("imports/upload.html", kind=kind, form=form)


@router.get("/{kind}/template")
def template(page: InTeam, kind: Kind, format: Literal["xlsx", "csv"] = "xlsx") -> Response:
    return send(render(importer.template(page.access, kind), format))


@router.get("/{kind}/{upload_id}")
def preview(page: AsPlanner, kind: Kind, upload_id: Id) -> Response:
    try:
        found = uploads.find(page.access, upload_id)
    except NotFound:  # as after Back from a finished import
        return page.render("imports/upload.html", status=404, kind=kind, form=Form(), gone=True)
    return _preview(page, kind, found, options_in(page.request.query_params))


@router.post("/{kind}/{upload_id}/correct")
def correct(page: InTeam, kind: Kind, upload_id: Id, form: Posted) -> Response:
    assert form.sent is not None
    found, before = uploads.find(page.access, upload_id), options_in(page.request.query_params)
    with form.attempt():
        options = import_form.corrected(before, form.sent)
        return page.redirect(f"import/{kind}/{upload_id}", **as_query(options))
    return _preview(page, kind, found, before, correction=form)


@router.post("/{kind}/{upload_id}/confirm")
def confirm(page: InTeam, kind: Kind, upload_id: Id, form: Posted) -> Response:
    found, options = uploads.find(page.access, upload_id), options_in(page.request.query_params)
    with form.attempt():
        week = form.parse(ImportOptions, hours=0).full_time_hours
        if form.value("full_time_hours") and week != options.full_time_hours:
            notice = "The contracts have been worked out anew. Nothing is imported yet."
            query = as_query(options) | {"full_time_hours": week}
            return page.redirect(f"import/{kind}/{upload_id}", notice, **query)
        seen = {"fingerprint": form.value("fingerprint")}
        hours = form.parse(HoursForAll).model_dump(include={"hours"}) if form.value("hours") else {}
        done = importer.store(
            page.access, kind, found.content, options.model_copy(update=seen | hours)
        )
        plan = done.plan
        assert plan is not None
        if sheets := importer.other_sheets(page.access, kind, found.content, done.layout):
            notice = plan.sentence(done=True)
            return page.redirect(f"import/{kind}", notice, kept=found.id, sheet=sheets[0])
        uploads.discard(page.access, found)
        shown = f"roster/saved/{plan.roster.id}" if plan.roster else _SHOWN_AFTER[kind]
        return page.redirect(shown, plan.sentence(done=True))
    return _preview(page, kind, found, options, confirmation=form)


@router.post("/{kind}/{upload_id}/cancel")
def cancel(page: InTeam, kind: Kind, upload_id: Id) -> Response:
    uploads.discard(page.access, uploads.find(page.access, upload_id))
    return page.redirect(f"import/{kind}", "Nothing was imported.")
