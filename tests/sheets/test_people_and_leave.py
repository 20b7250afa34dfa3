import pytest

from app.sheets.records import Person
from tests.sheets.sheet_files import reading, refusal


def test_people_come_with_their_limits():
    text = "Name;Team;Contract hours;Max skills;Primary task;Cannot learn"
    text += '¶Jo;A;37,5;3;Cut;"Sew; Pack"¶Al'
    assert reading("people", text).records.workers == [
        Person("Jo", hours=37.5, max_skills=3, primary="Cut", cannot_learn=["Sew", "Pack"]),
        Person("Al", cannot_learn=[]),
    ]


def test_a_single_column_of_names_is_enough():
    people = reading("people", "Staff list¶¶Name¶Ann Lee¶Ben Roy").records.workers
    assert people == [Person("Ann Lee"), Person("Ben Roy")]


@pytest.mark.parametrize(
    "text",
    [
        "Employee,Start date,End date,Days¶Jo,2026-03-12,2026-03-13,2¶Al,2026-03-15,,1",
        "Name;Urlaub von;Urlaub bis¶Jo;12.03.2026;13.03.2026¶Al;15.03.2026;15.03.2026",
        "Name,Requested,From,To,Status¶Jo,1/5/2026,3/12/2026,3/13/2026,Approved¶"
        "Cy,1/5/2026,3/1/2026,3/2/2026,Rejected¶Al,1/5/2026,3/15/2026,3/15/2026,Approved",
        ",2026-03-12,2026-03-13,2026-03-14,2026-03-15¶Jo,x,Holiday,,¶Al,,-,,x",
    ],
)
def test_leave_is_read_as_first_and_last_days(text):
    found = [
        (a.worker, a.first_day.day, a.last_day.day) for a in reading("leave", text).records.leave
    ]
    assert found == [("Jo", 12, 13), ("Al", 15, 15)]


def test_a_calendar_of_shifts_is_not_taken_for_leave():
    text = "Name,2026-03-12,2026-03-13,2026-03-14,2026-03-15¶Jo,E,N,V,"
    assert refusal("leave", text).option == "marks"
    (absence,) = reading("leave", text, marks={"E": 0, "N": 0, "V": 1}).records.leave
    assert absence.first_day.day == 14


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("people", "Name,Hours¶Jo,full", "Cell B2"),
        ("people", "Name,Max skills¶Jo,2.5", "Cell B2"),
        ("people", "Name¶Jo¶jo", "twice"),
        ("leave", "Name,From,To¶Jo,2026-03-13,2026-03-12", "Cell C2"),
        ("leave", "Name,From,Back¶Jo,2026-03-13,2026-03-16", "“Back”"),
        ("leave", "Name,From,Days¶Jo,2026-03-13,5", "Last day"),
        ("leave", "Name,Day¶Jo,Friday", "Cell B2"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(kind, text, cause):
    assert cause in str(refusal(kind, text))


def test_a_leave_calendar_may_have_bare_day_numbers():
    (away,) = reading("leave", "March 2027¶Name,27,28,1,2¶Jo,,x,x,").records.leave
    assert (str(away.first_day), str(away.last_day)) == ("2027-02-28", "2027-03-01")


@pytest.mark.parametrize(
    "text",
    [
        "Name,Date,From,To¶Jo,2026-03-12,13:00,17:00¶Al,2026-03-12,,",
        "Name,Start,End¶Jo,2026-03-12 13:00,2026-03-12 17:00¶Al,2026-03-12 00:00,2026-03-12 23:59",
    ],
)
def test_leave_may_be_for_part_of_a_day(text):
    hours = [f"{away.start}-{away.end}" for away in reading("leave", text).records.leave]
    assert hours == ["13:00:00-17:00:00", "None-None"]
