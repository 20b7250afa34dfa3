"""Staffing: how many specialists and cross-trained people pay best?"""

from collections.abc import Iterator

from app import words
from app.problems.sales.staffing import StaffingProblem, StaffingResult
from app.reports import sales_schedule
from app.reports.model import Report
from app.services.question import Question, Solved, Summary
from app.services.sales import documents, wording
from app.services.sales.options import StaffingOptions

Answer = Solved[StaffingProblem, StaffingResult]


def _summarise(solved: Answer) -> Summary:
    problem, result, currency = solved.problem, solved.result, solved.team.currency
    assert result.total is not None
    total, people = result.total, sum(result.people.values())
    figures = {"People": f"{people:,}"}
    if problem.sells:
        figures["Expected sales"] = words.money(total.sales, currency)
    else:
        figures["At work a week"] = words.hours(wording.hours_at_work(problem, result.on_duty))
    if wording.is_priced(problem):
        figures["Labour cost"] = words.money(total.cost, currency)
    if problem.sells:
        figures["Contribution"] = words.money(total.contribution, currency)
    if problem.has_targets:
        met = sum(target.is_met for target in result.targets)
        figures["Targets met"] = f"{met:,} of {len(result.targets):,}"
    if problem.goal != "service":
        figures["Demand served"] = words.percent(total.share_served, 1)

    told = [_proposal(solved), *_against_present(solved)]
    if not people and problem.sells and not problem.has_targets and not _is_cut_short(solved):
        told = ["No team was found that earns its wages. Check the wage and each task's revenue."]
    good = not (_is_cut_short(solved) or wording.missed(result.targets))
    items = [f"{name}: {words.people(count)}" for name, count in result.people.items() if count]
    pays = total.contribution > 0 or not problem.sells
    return Summary(" ".join(told), figures, items, good and pays)


def _is_cut_short(solved: Answer) -> bool:
    stopped = solved.run.state == "cancelled" and solved.result.status != "optimal"
    return solved.result.cut_short or stopped


def _proposal(solved: Answer) -> str:
    problem, result, currency = solved.problem, solved.result, solved.team.currency
    assert result.total is not None
    aim, missed = wording.aim(problem), wording.missed(result.targets)
    if _is_cut_short(solved):
        team = "The search was cut short: ask again with a longer wait. The team so far"
    elif missed:
        team = f"No team was found that {aim}. The closest"
    else:
        team = "The best team" if problem.sells else "The cheapest team"
        team += " found" * (result.status != "optimal") + (f" that {aim}" if aim else "")
    crossed = sum(result.people[group.name] for group in problem.groups if len(group.skills) > 1)
    hours = words.hours(wording.hours_at_work(problem, result.on_duty))
    if problem.sells:
        amount = result.total.contribution
        outcome = f"is expected to {'lose' if amount < 0 else 'earn'} "
        outcome += f"{words.money(abs(amount), currency)} a week after wages"
    elif wording.is_priced(problem):
        outcome = f"works {hours} a week for {words.money(result.total.cost, currency)}"
    else:
        outcome = f"works {hours} a week"
    return (
        f"{team} has {words.people(sum(result.people.values()))}, "
        f"{f'{crossed:,}' if crossed else 'none'} of them cross-trained, and {outcome}."
        + (f" It {missed}." if missed else "")
    )


def _against_present(solved: Answer) -> Iterator[str]:
    """Money is compared only where the present team meets the targets too."""
    problem, result = solved.problem, solved.result
    assert result.total is not None
    present = result.alternatives.get("present")
    if _is_cut_short(solved):
        present = None  # its tours are no more finished than the proposal's
    if present and (part_time := wording.part_time(problem, result)):
        yield part_time
        present = None
    elif present and (missed := wording.missed(present.targets)):
        yield f"The present team of {sum(present.people.values()):,} {missed}."
    elif present and present.behind.low <= 0.005 and present.behind.high >= -0.005:
        yield "The present team does as well."
    elif present and wording.is_priced(problem):
        gap = words.money(abs(present.behind.value), solved.team.currency)
        better, worse = ("better", "worse") if problem.sells else ("less", "more")
        side = better if present.behind.value > 0 else worse
        yield f"That is {gap} {side} than the present team."
    elif present:
        hours = words.hours(wording.hours_at_work(problem, present.on_duty))
        yield f"The present team needs {hours}."
    if problem.goal != "service":
        now = f", against {words.percent(present.total.share_served, 1)} now" if present else ""
        yield f"The proposal serves {words.percent(result.total.share_served, 1)} of demand{now}."


def _report(solved: Answer) -> Report:
    team, problem, result = solved.team, solved.problem, solved.result
    barred = {
        group.name: (
            wording.why_not_more(problem, result, group),
            wording.why_not_fewer(problem, result, group),
        )
        for group in problem.groups
    }
    steps, priced = wording.steps(problem, result), wording.is_priced(problem)
    tables = sales_schedule.tables(problem, result, steps, barred, priced=priced)
    title = "Expected-sales schedule" if problem.sells else "Staffing schedule"
    return Report(title, team.name, team.today, _summarise(solved).sentence, tables, result.notes)


QUESTION = Question(
    kind="staffing",
    title="Staffing",
    page="staffing",
    options=StaffingOptions,
    problem=documents.staffing,
    topics=("matrix", "demand", "rules", "pay"),
    summarise=_summarise,
    report=_report,
)
