import pytest

from tests.sheets.sheet_files import levels, reading

TEAM = {"Ann Lee": {"Cutting": 4}, "Ben Roy": {"Cutting": 2}, "Cy Tan": {"Cutting": 1}}


@pytest.mark.parametrize(
    ("text", "crews"),
    [
        ("Name,Crew,Cutting¶Ann Lee,A,4¶Ben Roy,A,2¶Cy Tan,B,1", "A,A,B"),
        ("Shift team,Name,Cutting¶1,Ann Lee,4¶,Ben Roy,2¶2,Cy Tan,1", "1,1,2"),
        ("Name,Cutting¶Crew A¶Ann Lee,4¶Ben Roy,2¶Crew B¶Cy Tan,1", "Crew A,Crew A,Crew B"),
        ("Skill,Ann Lee,Ben Roy,Cy Tan¶Crew,1,1,2¶Cutting,4,2,1", "1,1,2"),
        ("Name,Crew,Task,Level¶Ann Lee,A,Cutting,4¶Ben Roy,,Cutting,2¶Cy Tan,A,Cutting,1", "A,,A"),
    ],
)
def test_crews_are_read_wherever_they_stand(text, crews):
    assert levels(text) == TEAM
    assert [p.crew or "" for p in reading("matrix", text).records.workers] == crews.split(",")


def test_a_column_of_shifts_is_offered_as_the_crews():
    text = "Name,Shift¶Ann Lee,Early¶Ben Roy,Early¶Cy Tan,Late"
    found = reading("people", text)
    assert {person.crew for person in found.records.workers} == {None}
    assert [offer.value for offer in found.layout.offers] == ["B=crew"]
    assert reading("people", text, columns={"B": "crew"}).records.workers[2].crew == "Late"
