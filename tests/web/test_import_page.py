import re
from datetime import timedelta
from io import BytesIO

import pytest
from openpyxl import Workbook
from sqlalchemy import func, select, update

from app.config import Settings
from app.db.base import now
from app.db.models.uploads import Upload
from app.main import create_app
from app.services.imports.uploads import MOST_PER_USER
from tests.sheets.sheet_files import EXPECTED, IMPORTS
from tests.world import visitor

PREVIEWED = [
    *("matrix-title-groups-totals.xlsx", "matrix-circles-utf16.txt", "matrix-same-name-twice.csv"),
    *("products-long-minutes.csv", "products-one-product-in-title.csv", "demand-wide-german.csv"),
    *("demand-day-or-month.csv", "demand-interval-start-and-end.csv", "roster-times-in-cells.csv"),
]


def paste(team, kind, cells):
    return team.owner.web.post(f"{team.url}/import/{kind}", data={"cells": cells})


def confirm(client, preview, **fields):
    fingerprint = re.search(r'name="fingerprint" value="(\w+)"', preview.text)[1]
    address = preview.url.copy_with(path=f"{preview.url.path}/confirm")
    return client.post(address, data={"fingerprint": fingerprint, **fields})


def waiting(database):
    with database.transaction() as db:
        return db.scalar(select(func.count(Upload.id)))


def test_a_second_sheet_is_offered_without_a_second_upload(empty_team, database):
    book, file, web = Workbook(), BytesIO(), empty_team.owner.web
    book.active.title = "Skills matrix"
    for row in (
        ["Name", "Laser", "Crane"],
        ["Ana", 3, 4],
        ["Ben", 2, 3],
        [],
        ["Min per shift", 1, 1],
    ):
        book.active.append(row)
    second = book.create_sheet("Certificates")
    for row in (["Name", "Certificate", "Expires"], ["Ana", "Crane", "2040-01-31"]):
        second.append(row)
    book.save(file)
    preview = web.post(
        f"{empty_team.url}/import/matrix", files={"file": ("m.xlsx", file.getvalue())}
    )
    assert "The figures of “Min per shift” are not imported" in preview.text
    offer = confirm(web, preview).text
    preview = web.get(re.search(r'href="([^"]+)">Preview that sheet', offer)[1])
    assert confirm(web, preview).url.path.endswith("/skills") and waiting(database) == 0


def test_another_server_can_confirm_the_preview(team, database):
    preview = paste(team, "matrix", "Name\tCutting\nEli\t2")
    assert "Importing will add 1 person and 1 skill." in preview.text
    other = visitor(create_app(Settings(), database))
    other.cookies.set("skillmix_session", team.owner.session)
    assert "The import added 1 person" in confirm(other, preview, hours="37,5").text
    assert team.owner.api.get(f"{team.url}/workers").json()["items"][-1]["hours"] == 37.5
    assert waiting(database) == 0


def test_a_refused_confirmation_keeps_the_preview(team):
    preview = paste(team, "matrix", "Name,Cutting\nEli,2\nAna,1")
    refused = confirm(team.owner.web, preview, hours="-1")
    assert (refused.status_code, 'value="-1"' in refused.text) == (422, True)
    confirm(team.owner.web, paste(team, "matrix", "Name,Cutting\nAna,3"))
    overtaken = confirm(team.owner.web, preview)
    assert "changed since the preview" in overtaken.text
    assert "level 3 → 1" in overtaken.text


def test_corrections_go_into_the_address(team):
    preview = paste(team, "matrix", "Name,Cutting,Sewing\nAna,x,o\nBen,x,")
    fields = {"marks.0": "o=1", "marks.1": "x=4", "columns.0": "", "skip_rows": "3, 9"}
    corrected = team.owner.web.post(f"{preview.url}/correct", data=fields)
    assert corrected.url.params.get_list("marks") == ["o=1", "x=4"]
    assert "Importing will change 1 skill." in corrected.text
    refused = team.owner.web.post(f"{preview.url}/correct", data={"skip_rows": "last"})
    assert (refused.status_code, "whole number" in refused.text) == (422, True)


@pytest.mark.parametrize("name", PREVIEWED)
def test_a_given_file_has_a_preview(empty_team, name):
    files = {"file": (f"<i>{name}", (IMPORTS / name).read_bytes())}
    address = f"{empty_team.url}/import/{name.split('-')[0]}"
    page = empty_team.owner.web.post(address, files=files).text
    assert f"&lt;i&gt;{name}" in page
    assert ("Importing will add" in page) != ("refused" in EXPECTED[name])


@pytest.mark.parametrize(
    ("kind", "cells", "shown"),
    [
        ("people", "Name,Hours,Cannot learn\nEli,37.5,Cutting", "37.5"),
        ("leave", "Name,Date\nAna,2026-08-03", "Mon 3 Aug 2026"),
        ("leave", "Name,Date\nZed,2026-08-03", "nobody named “Zed”"),
        ("leave", "Name,2026-08-03,2026-08-04,2026-08-05,2026-08-06\nAna,x,E", "Found: Away"),
        ("matrix", '"open', "quotation mark"),
    ],
)
def test_other_previews_say_what_was_read(team, kind, cells, shown):
    assert shown in paste(team, kind, cells).text


def test_an_empty_form_is_refused_at_the_field(team):
    assert "Choose a file" in paste(team, "matrix", " ").text


def test_uploads_do_not_pile_up(team, database):
    previews = [paste(team, "people", "Name\nEli") for _ in range(MOST_PER_USER + 1)]
    assert waiting(database) == MOST_PER_USER
    team.owner.web.post(f"{previews[-1].url}/cancel")
    assert waiting(database) == MOST_PER_USER - 1
    with database.transaction() as db:
        db.execute(update(Upload).values(created_at=now() - timedelta(days=2)))
    assert team.owner.web.get(previews[-2].url).status_code == 404
    paste(team, "people", "Name\nEli")
    assert waiting(database) == 1


def test_an_upload_is_not_reached_through_another_team(team, empty_team):
    path = paste(team, "people", "Name\nEli").url.path.replace(team.url, empty_team.url)
    assert team.owner.web.get(path).status_code == 404


def test_a_file_in_the_wrong_place_is_offered_the_right_one(team):
    refused = paste(team, "matrix", (IMPORTS / "demand-plain.csv").read_text())
    link = re.search(r'as demand history: <a href="([^"]+)"', refused.text)[1]
    preview = team.owner.web.get(link).text
    assert "Importing will add" in preview
    assert "unknown_tasks=skip" in preview
