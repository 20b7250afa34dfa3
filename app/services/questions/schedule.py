"""Training's schedule: who teaches whom in which weeks, and from when does cover hold?"""

from zoneinfo import ZoneInfo

from app import words
from app.problems.schedule.result import WeekCover
from app.reports.model import Report
from app.reports.training_schedule import schedule_report
from app.services.question import Question, Summary
from app.services.training import schedule_document, wording
from app.services.training.schedule_document import ScheduleOptions
from app.services.training.schedule_lines import (
    Schedule,
    lines,
    next_best_teachers,
    omissions,
    still_expired,
    terms_unknown,
)


def _cover(schedule: Schedule) -> str:
    problem, result = schedule.problem, schedule.result
    end = problem.last_day(problem.weeks - 1)
    if result.holds_from and result.holds_until:
        holds = f"Cover holds from {words.day(result.holds_from)}"
        if result.holds_until < end:
            return f"{holds} only until {words.day(result.holds_until)}, when a skill lapses."
        return f"{holds}: the team is then {wording.ready(problem, len(result.beyond_hours))}."
    last = result.cover[-1]
    if not last.shortfall and not last.places_short:
        return "No gap is known once it is done, but there was no time to prove that cover holds."
    return f"Cover does not hold by {words.day(end)}: the team can still be {_short(last)} short."


def _short(week: WeekCover) -> str:
    hours = wording.short_hours(week.shortfall) if week.shortfall or not week.places_short else ""
    holders = words.people(week.posts_open) if week.posts_open else ""
    if week.holders_short:  # A post is mostly open for want of the same holder: not counted twice.
        holders = words.counted(week.holders_short, "holder")
    return ("" if week.proven else "at least ") + words.listed(filter(None, [hours, holders]))


def _sentence(schedule: Schedule) -> str:
    """What is wrong comes first."""
    result, faults = schedule.result, []
    if left_out := omissions(schedule):
        faults.append(left_out[0].cause)
        if more := len(result.left_out) - len(left_out[0].workers):
            faults.append(f"{words.counted(more, 'other training')} had to be left out too.")
    if late := sum(lesson.late for lesson in result.lessons):
        faults.append(f"{words.counted(late, 'renewal comes', 'renewals come')} too late.")
    beyond = wording.beyond_hours(schedule.problem, len(result.beyond_hours))
    return " ".join(filter(None, [*faults, _cover(schedule), beyond, next_best_teachers(schedule)]))


def _summarise(schedule: Schedule) -> Summary:
    problem, result, listed = schedule.problem, schedule.result, lines(schedule)
    fees, currency = result.course_fees, schedule.team.currency
    cost = words.money(sum(line.cost for line in listed), currency)
    figures = {
        "Trainings": f"{len(listed):,} of {len(problem.trainings):,}",
        "Last one ends": words.day(max(line.last for line in listed)) if listed else "–",
        "Cost": cost if wording.is_priced(problem) else "Not entered",
        **({"Course fees": words.money(fees, currency)} if problem.courses else {}),
        "Worst shortfall at first": _short(result.cover[0]),
        "Looked ahead until": words.day(problem.last_day(problem.weeks - 1)),
    }
    items = [
        f"{line.worker}, {line.task}: {line.taught_by}, from {words.day(line.first)}"
        for line in listed
    ]
    is_late = any(lesson.late for lesson in result.lessons)
    is_whole = not (result.left_out or result.beyond_hours or is_late)
    return Summary(_sentence(schedule), figures, items, good=is_whole and result.cover[-1].holds)


def _report(schedule: Schedule) -> Report:
    problem, team = schedule.problem, schedule.team
    notes = [omission.cause for omission in omissions(schedule)]
    notes += filter(None, [terms_unknown(schedule)])
    if expired := still_expired(schedule):
        notes.append(f"Expired already, and not renewed here: {words.listed(expired, 20)}.")
    notes.append(f"Each person spares up to {words.hours(problem.spare_hours)} a week.")
    notes += wording.cost_unit(problem, team.currency, bool(schedule.result.course_fees))
    day = schedule.run.created_at.astimezone(ZoneInfo(team.timezone)).date()
    return schedule_report(
        team.name, day, _sentence(schedule), problem, schedule.result, lines(schedule), notes
    )


QUESTION = Question(
    kind="training-schedule",
    title="Training schedule",
    page="training/schedule",
    options=ScheduleOptions,
    problem=schedule_document.problem,
    topics=("matrix", "products", "rules", "training"),
    summarise=_summarise,
    report=_report,
)
