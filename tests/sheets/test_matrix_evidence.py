"""Matrices whose headings mislead or say nothing, so that the values must tell."""

import re

import pytest

from tests.sheets.sheet_files import answered, levels, reading, refusal

TEAM = {
    "Oda Vinter": {"Kiln": 3, "Glaze": 1},
    "Rui Salgado": {"Kiln": 2},
    "Ilse Brandt": {"Glaze": 4},
}
ABLE = {name: dict.fromkeys(own, 3) for name, own in TEAM.items()}
BODY = "¶Oda Vinter,3,1¶Rui Salgado,2,¶Ilse Brandt,,4"
ONES = "¶Oda Vinter,1,1¶Rui Salgado,1,¶Ilse Brandt,,1"
LED = "¶Mai Torvik,Oda Vinter,3,1¶Mai Torvik,Rui Salgado,2,¶Jon Eide,Ilse Brandt,,4"
LONG = "¶Oda Vinter,Kiln,3¶Oda Vinter,Glaze,1¶Rui Salgado,Kiln,2¶Ilse Brandt,Glaze,4"

SAME_TEAM = [
    *(f"{who},Kiln,Glaze{BODY}" for who in ("Trainee", "Learner", "Apprentice", "Azubi", "Coach")),
    *(
        f"{who},Kiln,Glaze{LED}"
        for who in (
            *("Supervisor name,Associate name", "SV name,Emp name", "Manager,Trainee"),
            *("Esimies,Tekijä", "Name of team leader,Full name", "Teamleitername,Mitarbeiter"),
        )
    ),
    *(
        f"Name,Kiln,Glaze¶{row}{BODY}"
        for row in (
            *("Duration (h),2,1", "Cycle Time,3,4", "Kesto (min),2,3", "Training hours,4,2"),
            *("Tahtiaika,12,7.5", "Einarbeitungsdauer,2,3", "e.g. John Smith,4,2"),
            *("Jane Doe (example),4,4", "z.B. Max Muster,1,1", "[Employee name],1,2"),
        )
    ),
    f"Name,Kiln,Glaze{BODY}¶Ohjeaika,0:30,1:15",
    "Skill,Duration (h),Oda Vinter,Rui Salgado,Ilse Brandt¶Kiln,2,3,2,¶Glaze,1,1,,4",
    *(
        f"{headings}{LONG}"
        for headings in ("Person,Specific.Skill,Rank.Now", "emp_full_name,skill_title,prof_lvl")
    ),
    "Name,Taito,Nyt,Target rank¶Oda Vinter,Kiln,3,4¶Oda Vinter,Glaze,1,4¶Rui Salgado,Kiln,2,3¶"
    "Rui Salgado,Glaze,0,3¶Ilse Brandt,Glaze,4,4",
    "Leader,Staff,Skill,Level" + LONG.replace("¶", "¶Mai Torvik,"),
    "Name,Kiln,Glaze¶Oda Vinter,Solid (3),Basic (1)¶Rui Salgado,Fair (2),Nil (0)¶"
    "Ilse Brandt,,Guru (4)",
    ",Kiln,Glaze¶Oda Vinter,Gut - 3,Wenig - 1¶Rui Salgado,Mittel - 2,¶Ilse Brandt,,Sehr gut - 4",
    "Name,Skill,Rank¶Oda Vinter,Kiln,High [3]¶Oda Vinter,Glaze,Low [1]¶Rui Salgado,Kiln,Mid [2]¶"
    "Ilse Brandt,Glaze,Top [4]",
    "Name,Skills¶Oda Vinter,Kiln 3; Glaze 1¶Rui Salgado,Kiln 2¶Ilse Brandt,Glaze 4",
    "Name,Skills¶Oda Vinter,Kiln-3|Glaze-1¶Rui Salgado,Kiln L2¶Ilse Brandt,Glaze level 4",
    "Name,Skills¶e.g. Jo,Weld 4; Paint 2¶Oda Vinter,Kiln [3]; Glaze (1)¶Rui Salgado,Kiln (2)¶"
    "Ilse Brandt,Glaze (4)",
]


@pytest.mark.parametrize("text", SAME_TEAM, ids=lambda text: text[:45])
def test_the_values_tell_what_the_headings_do_not(text):
    assert levels(text) == TEAM
    assert reading("matrix", text).records.tasks == ["Kiln", "Glaze"]


def test_a_row_of_figures_does_not_make_levels_of_ticks():
    assert levels(f"Name,Kiln,Glaze¶Painoarvo,2,3{ONES}") == ABLE
    assert levels(f"Name,Kiln,Glaze¶Mai Torvik,2,3{ONES}")["Mai Torvik"] == {"Kiln": 2, "Glaze": 3}


@pytest.mark.parametrize(
    ("text", "label"),
    [
        (f"Name,Kiln,Glaze¶Tarve per vuoro,2,1{BODY}", "skip it"),
        ("Esimies,Tekijä,Kiln,Glaze" + LED.replace("Mai Torvik,R", "Per Aas,R"), "“Tekijä”"),
    ],
)
def test_weak_evidence_is_a_question(text, label):
    assert levels(text, **answered("matrix", text, label)) == TEAM


@pytest.mark.parametrize(
    "text",
    [
        "Skill,Beginner,Expert¶Kiln,Loads shelves with some help,Plans the firing and teaches it",
        "Theme,Skill,Level,Meaning¶Make,Kiln,1,Loads shelves with some help¶"
        "Make,Kiln,2,Plans the firing and teaches it",
        "Skill,Beginner,Intermediate,Expert¶Kiln,x,x,x¶Glaze,,x,x",
        "Theme,Skill¶Making,Kiln¶Making,Glaze¶Shipping,Pack",
    ],
)
def test_a_rubric_has_no_people(text):
    assert "names" in str(refusal("matrix", text))


def test_numbers_in_the_names_of_listed_tasks_stay():
    text = "Name,Skills¶Jo,Press 1; Press 2¶Al,Oven 2"
    assert levels(text) == {"Jo": {"Press 1": 3, "Press 2": 3}, "Al": {"Oven 2": 3}}
    assert levels("Name,Skills¶Jo,Line 1¶Al,Ward 2") == {"Jo": {"Line 1": 3}, "Al": {"Ward 2": 3}}
    text = "Name,Skills¶Jo,Press 1; Pack¶Al,Press 2"
    assert levels(text, **answered("matrix", text, "levels"))["Al"] == {"Press": 2}
    assert levels(text, **answered("matrix", text, "names"))["Al"] == {"Press 2": 3}


def test_a_scale_of_words_up_to_five_is_asked_about():
    assert refusal("matrix", "Name,A,B¶Jo,Fair (2),Superb (5)").option == "marks"


def test_a_list_of_people_needs_no_known_heading():
    people = reading("people", "Coach,Trainee,Hours¶Mai Torvik,Oda Vinter,80").records.workers
    assert [(person.name, person.hours) for person in people] == [("Oda Vinter", 80)]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Skill 1,Level 1,Skill 2,Level 2¶Oda Vinter,Kiln,3,Glaze,1¶Rui Salgado,Kiln,2"
        "¶Ilse Brandt,Glaze,4",
        *(
            "Name,Skills¶Oda Vinter,{}; {}¶Rui Salgado,{}¶Ilse Brandt,{}".format(*entries)
            for entries in (
                ("3 Kiln", "1 Glaze", "2 Kiln", "4 Glaze"),
                ("Kiln 3/4", "Glaze 1/4", "Kiln 2/4", "Glaze 4/4"),
                ("Kiln competent", "Glaze beginner", "Kiln supervised", "Glaze expert"),
            )
        ),
        f"Name,Rate your skill [Kiln],Rate your skill [Glaze]{BODY}",
        f"Name,Kiln,Glaze¶Sample employee,2,2{BODY}",
        f"Name,Kiln,Glaze{BODY.replace('2', 'Level 2 - Supervised')}",
    ],
)
def test_levels_as_forms_and_personnel_systems_write_them(text):
    assert levels(text) == TEAM


def test_courses_under_the_heading_training_are_skills_held():
    assert levels("Name,Training" + re.sub(r",\d", "", LONG)) == ABLE


def test_a_failed_assessment_is_no_skill():
    text = "Name,Skill,Outcome¶Oda,Kiln,Passed¶Oda,Glaze,Failed¶Rui,Kiln,Failed¶Rui,Glaze,Passed"
    chosen = answered("matrix", text, "“Outcome” holds")
    found = levels(text, **chosen, marks={"passed": 3, "failed": 0})
    assert found == {"Oda": {"Kiln": 3}, "Rui": {"Glaze": 3}}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,Skill,Skill priority" + LONG, "Does “Skill priority”"),
        ("Name,Kiln,Glaze,Pack" + BODY + "¶Ideal,3,3,2", "“Ideal”, is unlike the people"),
        ("Skill,Junior,Mid,Senior¶Kiln,1,2,3¶Glaze,1,1,2¶Pack,2,3,4", "the names of people?"),
        ("Staff no,Name,Skill¶71,Jo Roy,Kiln¶85,Jo Roy,Glaze", "two people"),
    ],
)
def test_what_only_looks_like_a_level_or_a_person_is_asked_about(text, cause):
    assert cause in str(refusal("matrix", text))


def test_trainers_beside_trainees_are_not_the_people():
    assert levels(f"Trainer,Trainee,Kiln,Glaze{LED}") == TEAM


def test_an_expired_skill_is_not_held():
    assert levels(f"Name,Skill,Level,Status{LONG},Active¶Rui Salgado,Glaze,3,Expired") == TEAM
