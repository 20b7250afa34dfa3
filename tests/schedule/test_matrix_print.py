"""The matrix's report by crew, with its evidence, and as it stood on a past day."""

import csv
import io
import random
from datetime import timedelta

import pytest
from sqlalchemy import update

from app.db.models.teams import Change
from app.services.imports import matrix as matrix_import
from tests.schedule.stored import join, set_skill, sign


def answer(team, **options):
    return team.owner.api.get(f"{team.url}/skills/report", params={"format": "csv"} | options)


def report(team, **options):
    text = answer(team, **options).raise_for_status().content.decode("utf-8-sig")
    return [",".join(row).rstrip(",") for row in csv.reader(io.StringIO(text))]


def grid(team, **options):
    rows = report(team, **options)
    return [rows[0], *sorted(rows[1 : rows.index("")] + [r for r in rows if "Holders," in r[:8]])]


def let_a_day_pass(team):
    with team.access() as access:
        access.db.execute(update(Change).values(at=Change.at - timedelta(1)))


def test_holders_are_counted_within_each_crew_and_the_crews_import_back(team, owner, empty_team):
    join(team, Ana="Early", Ben="Late", Cho="Early", Dev="Late")
    rows = report(team)
    assert [row[:8] for row in rows[1:5]] == ["Ana,Earl", "Cho,Earl", "Ben,Late", "Dev,Late"]
    assert {"Holders,Early,1,1,1", "Holders,Late,0,2,0", "Early,Sewing,Ana"} <= set(rows)
    late = "\n".join(report(team, crew="Late"))
    assert "Ben,Late" in late and "Ana" not in late and "Early" not in late
    assert "no crew named “Night”" in answer(team, crew="Night").text

    upload = {"file": ("matrix.xlsx", answer(team, format="xlsx", evidence=True).content)}
    owner.api.post(f"{empty_team.url}/imports/matrix", files=upload).raise_for_status()
    assert grid(empty_team) == grid(team)


def test_the_evidence_says_what_has_no_sign_off_or_was_changed_since(team, today):
    sign(team, "Ben", "Cutting", signed_by="Ana", note="Test piece").raise_for_status()
    sign(team, "Dev", "Cutting").raise_for_status()
    set_skill(team, "Dev", "Cutting", 4)
    assert "Sign-offs" not in report(team)
    rows = report(team, evidence=True)
    assert f"Ben,Cutting,3,,{today},Ana,,Test piece,{today}, {team.owner.email}" in rows
    assert "Ana,Cutting,4,,No sign-off" in rows
    assert any("Dev,Cutting,3" in row and "without a sign-off, to level 4" in row for row in rows)
    let_a_day_pass(team)
    assert "Test piece" not in str(report(team, evidence=True, on=today - timedelta(1)))


def test_a_check_for_a_later_day_is_printed_with_that_day(team, today):
    later = today + timedelta(70)
    team.ask("stress-test", on=str(later))
    assert f"{later.day} {later:%b %Y}" in next(row for row in report(team) if "Checked" in row)


def test_each_past_day_is_printed_as_it_was_then(team, owner, today):
    rng, api, seen = random.Random(3), owner.api, []

    def edit(serial):
        person, task = rng.choice([*team.workers]), rng.choice([*team.tasks])
        worker = f"{team.url}/workers/{team.workers[person]}"
        for _ in range(3):
            until = rng.choice([None, today + timedelta(serial + 100)])
            set_skill(team, rng.choice([*team.workers]), task, rng.randrange(5), until)
        name = api.get(worker).json()["name"]
        sheet = {"file": ("m.csv", f"Name,New {serial}\n{name},2\nHire {serial},4".encode())}
        return [
            lambda: api.patch(worker, json={"name": f"Person: {serial}", "crew": "Early"}),
            lambda: api.patch(
                f"{team.url}/tasks/{team.tasks[task]}", json={"name": f"T: {serial}"}
            ),
            lambda: api.post(f"{team.url}/imports/matrix", files=sheet),
            lambda: api.patch(team.url, json={"cover_level": 2 + serial % 2}),
            lambda: api.patch(worker, json={"archived": serial < 5, "crew": "Late"}),
        ][serial % 5]()

    for serial in range(8):
        seen.append(grid(team))
        let_a_day_pass(team)
        edit(serial).raise_for_status()
    for days, then in enumerate(reversed(seen), 1):
        assert grid(team, on=today - timedelta(days)) == then
    refused = owner.web.get(f"{team.url}/skills/report?on={today - timedelta(9)}&crew=")
    assert (refused.status_code, "history began" in refused.text) == (422, True)


def test_a_past_matrix_names_who_and_what_has_been_deleted_since(team, owner, today):
    let_a_day_pass(team)
    owner.api.delete(f"{team.url}/workers/{team.workers['Cho']}").raise_for_status()
    owner.api.delete(f"{team.url}/tasks/{team.tasks['Sewing']}").raise_for_status()
    text = " ".join(report(team, on=today - timedelta(1)))
    assert "person has since been deleted: Cho." in text
    assert "task has since been deleted: Sewing." in text


@pytest.mark.parametrize("days", [-1, 1])
def test_nothing_is_made_up_before_a_bulk_import_or_after_today(team, today, monkeypatch, days):
    let_a_day_pass(team)
    monkeypatch.setattr(matrix_import, "_MOST_HISTORY_LINES", 1)
    sheet = {"file": ("m.csv", b"Name,Cutting\nBen,4\nCho,2")}
    team.owner.api.post(f"{team.url}/imports/matrix", files=sheet).raise_for_status()
    refused = answer(team, on=today + timedelta(days))
    assert (refused.status_code, "an import changed too many cells" in refused.text) == (422, True)
