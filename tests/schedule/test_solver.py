import pytest

from app.checks.dispatch import check
from app.errors import Invalid
from app.problems.kinds import parse_problem
from app.solvers.dispatch import solve
from app.solvers.stop import Stop
from tests.schedule.made_up import brute_force, tiny


def laser(**changes):
    """Ana teaches Ben and then Cho, in two weeks each. Any two holders cover the laser."""
    return {
        "kind": "training-schedule",
        "tasks": [{"name": "Laser"}, {"name": "Saw"}],
        "workers": [
            {"name": "Ana", "hours": 40, "skills": {"Laser": 1}, "teaches": ["Laser"], "away": [1]},
            {"name": "Ben", "hours": 40},
            {"name": "Cho", "hours": 20},
        ],
        "mixes": [{"Laser": 30}],
        "absences": 1,
        "trainings": [{"worker": name, "task": "Laser", "hours": 12} for name in ("Cho", "Ben")],
        "start": "2027-03-01",
        "weeks": 8,
    } | changes


@pytest.mark.parametrize("seed", range(30))
def test_no_schedule_is_better(seed):
    document = tiny(seed)
    result = solve(parse_problem(document))
    late = sum(lesson.late or lesson.paused for lesson in result.lessons)
    courses = sum(not lesson.teacher for lesson in result.lessons)
    courses *= document["use_courses"] == "if-needed"
    found = len(result.left_out), late, courses, result.objective
    assert (result.status, found) == ("optimal", pytest.approx(brute_force(document)))


def test_whoever_helps_most_is_taught_first_and_leave_is_skipped():
    result = solve(parse_problem(laser()))
    taught = [(one.worker, one.teacher, one.weeks, one.hours) for one in result.lessons]
    assert taught == [("Ben", "Ana", [0, 2], [8, 4]), ("Cho", "Ana", [3, 4], [8, 4])]
    assert (str(result.holds_from), result.objective) == ("2027-03-22", 3 * 30)


def test_cover_ends_when_the_new_certificates_lapse():
    result = solve(parse_problem(laser(valid_weeks={"Laser": 2})))
    assert (str(result.holds_from), str(result.holds_until)) == ("2027-03-22", "2027-04-04")


def test_a_slow_learner_counts_for_the_work_they_get_done():
    result = solve(parse_problem(laser(count_productivity=True, trained_productivity=0.5)))
    assert [week.shortfall for week in result.cover] == pytest.approx([30, 30, 30, 10, 10, 0, 0, 0])
    assert result.status == "optimal"


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"trainings": [{"worker": "Ben", "task": "Saw", "hours": 1}]}, "no teacher"),
        ({"prerequisites": {"Laser": ["Saw"]}}, "prerequisite"),
        ({"spare_hours": 0}, "no hours"),
        ({"weeks": 2}, "no room"),
    ],
)
def test_what_is_left_out_says_why(changes, why):
    result = solve(parse_problem(laser(**changes)))
    assert ({one.why for one in result.left_out}, result.holds_from) == ({why}, None)


def test_a_solve_that_is_stopped_at_once_still_has_a_checked_schedule():
    stop = Stop(60)
    stop.request()
    assert len(solve(parse_problem(laser()), stop).lessons) == 2


@pytest.mark.parametrize(
    ("forge", "cause"),
    [
        (lambda p, r: setattr(r, "holds_from", p.first_day(2)), "Cover last holds from 2027-03-22"),
        (lambda p, r: r.cover.__setitem__(2, r.cover[3]), "30 hours short"),
        (lambda p, r: p.valid_weeks.update(Laser=3), "hours short"),
        (lambda p, r: p.workers[0].lapses.update(Laser=4), "Ana cannot teach Laser to Cho"),
        (lambda p, r: p.workers[1].away.append(2), "weeks in which it can take place"),
        (lambda p, r: p.prerequisites.update(Laser=["Saw"]), "Ben needs Saw"),
        (lambda p, r: setattr(p, "crew_spare_hours", 15), "The team cannot spare 16"),
        (lambda p, r: setattr(r.lessons[1], "weeks", [2, 3]), "Ana cannot spare 12"),
        (lambda p, r: setattr(r.lessons[1], "hours", [8, 3]), "The hours of Laser for Cho"),
        (lambda p, r: setattr(r.lessons[1], "teacher", None), "No course"),
        (lambda p, r: r.lessons.pop(), "listed once"),
    ],
)
def test_the_checker_refuses_a_false_claim(forge, cause):
    problem = parse_problem(laser())
    result = solve(problem)
    assert check(problem, result).holds
    forge(problem, result)
    assert cause in check(problem, result).cause


def test_a_training_of_a_skill_that_is_held_for_good_is_refused():
    with pytest.raises(Invalid, match=r"trainings\[0\]: “Ana” holds “Laser” already"):
        parse_problem(laser(trainings=[{"worker": "Ana", "task": "Laser", "hours": 1}]))
