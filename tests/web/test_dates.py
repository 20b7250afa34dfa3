from datetime import date

import pytest

from app import words
from app.reports.model import shown


@pytest.mark.parametrize(
    ("country", "written"),
    [(None, "4 Mar 2031"), ("GB", "4 Mar 2031"), ("US", "Mar 4, 2031"), ("JP", "2031 Mar 4")],
)
def test_a_report_writes_a_date_as_its_country_does(country, written):
    with words.dates_as_in(country):
        assert shown(date(2031, 3, 4)) == written
    assert words.day(date(2031, 3, 4)) == "Tue 4 Mar 2031"


def test_pages_follow_the_country_and_fields_do_not(team, owner):
    leave = {"worker": "Ana", "first": "2031-03-04", "last": "2031-03-05"}
    owner.api.post(f"{team.url}/leave", json=leave)
    assert "Tue 4 Mar 2031" in owner.web.get(f"{team.url}/roster/leave").text
    owner.api.patch(team.url, json={"country": "US"})
    assert "Tue Mar 4, 2031" in owner.web.get(f"{team.url}/roster/leave").text
    assert "2031-03-04" in owner.api.get(f"{team.url}/leave").text


def test_a_solvers_sentence_follows_the_country():
    said = "On Mon 4 Jan it lacks 2 agents."
    assert words.redated(said) == said
    with words.dates_as_in("US"):
        assert words.redated(said) == "On Mon Jan 4 it lacks 2 agents."
