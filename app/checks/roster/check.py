"""The checker of `roster`."""

from collections import Counter

from app.checks.roster import recomputed, scenarios, service, witness
from app.checks.roster.attendance import Attendance
from app.checks.roster.breaks import breaks_broken
from app.checks.roster.counts import tallies
from app.checks.roster.own_sample import OwnSample
from app.checks.roster.rules import Review, changes_between, review
from app.checks.verdict import Verdict, require_close
from app.problems.base import CheckFailed, is_proven
from app.problems.roster.document import RosterProblem
from app.problems.roster.result import RosterResult, RuleNote, Witness

_FAIRNESS = {"fair_weekends": None, "fair_nights": None}


def check_roster(problem: RosterProblem, result: RosterResult) -> Verdict:
    """A result without a `cost` is one of version 0.1, which lacks some figures."""
    if set(result.on_duty) != {worker.name for worker in problem.workers}:
        raise CheckFailed("The roster does not list exactly the problem's people.")
    for name, periods in result.on_duty.items():
        if periods != sorted({period for period in periods if 0 <= period < problem.periods}):
            raise CheckFailed(f"{name} has periods that are repeated or do not exist.")
    is_old = result.cost is None and result.witness is None
    found = review(_without_fairness(problem) if is_old else problem, result.on_duty)
    for note in found.broken + breaks_broken(problem, result.on_duty, result.breaks):
        raise CheckFailed(f"A rule is broken: {note.message}")
    verdict = Verdict(["Every rule, from each person's shifts."])
    verdict += (
        _check_old_preferences(problem, result, found)
        if is_old
        else _check_preferences(problem, result, found)
    )
    require_close(result.tour_cost, found.tour_cost, "The cost of the tours")
    changes = changes_between(problem.replan.on_duty, result.on_duty) if problem.replan else []
    if {c.worker: c for c in result.changes} != {c.worker: c for c in changes}:
        raise CheckFailed("The list of changes is not the roster's.")
    _check_bounds(problem, result, is_old)

    attendance = Attendance(problem, result)
    if result.witness:
        verdict += _check_by_witness(attendance, result, result.witness)
    else:
        verdict += _check_by_own_sample(attendance, result)
    calls = service.CALLS_AT_ONCE if result.witness else service.CALLS_AT_LEISURE
    verdict += service.check_service(attendance, result, calls)
    if result.flexibility:
        verdict.unchecked.append("What flexibility is worth, which rests on other rosters.")
    return verdict


def _check_preferences(problem: RosterProblem, result: RosterResult, found: Review) -> Verdict:
    require_close(result.penalty, found.penalty, "The penalty")
    if Counter(map(repr, result.unmet)) != Counter(map(repr, found.unmet)):
        raise CheckFailed("The list of unmet preferences is not the roster's.")
    if Counter(map(repr, result.open_posts)) != Counter(map(repr, found.open_posts)):
        raise CheckFailed("The list of open posts is not the roster's.")
    counted = tallies(problem, result.on_duty)
    if set(result.tallies) != set(counted):
        raise CheckFailed("The tallies are not those of the roster's people.")
    for name, tally in counted.items():
        for field, actual in tally:
            if (stated := getattr(result.tallies[name], field)) != actual:
                what = f"{name}'s {field.replace('_', ' ')}"
                if actual is None:
                    needs = "a holiday" if field == "holidays" else "a contract"
                    raise CheckFailed(f"{what} cannot be given without {needs}.")
                require_close(stated, actual, what)
    return Verdict(["Penalties, tour costs, unmet preferences, open posts, changes and tallies."])


def _without_fairness(problem: RosterProblem) -> RosterProblem:
    workers = [
        worker.model_copy(update={"rules": worker.rules.model_copy(update=_FAIRNESS)})
        for worker in problem.workers
    ]
    rules = problem.rules.model_copy(update=_FAIRNESS)
    return problem.model_copy(update={"workers": workers, "rules": rules})


def _check_old_preferences(problem: RosterProblem, result: RosterResult, found: Review) -> Verdict:
    """Version 0.1 defined fair shares otherwise, so theirs is whatever the rest leaves over."""

    def wishes(notes: list[RuleNote]) -> set[str]:
        return {repr(note) for note in notes if note.rule not in _FAIRNESS}

    if wishes(result.unmet) != wishes(found.unmet):
        raise CheckFailed("The list of unmet preferences is not the roster's.")
    verdict = Verdict(["Tour costs, wishes and changes, with their penalties."])
    if problem != _without_fairness(problem):
        verdict.unchecked.append(
            "Fair shares and their penalty, which version 0.1 defined otherwise."
        )
        if any(note.rule in _FAIRNESS for note in result.unmet) and result.penalty > found.penalty:
            return verdict
    require_close(result.penalty, found.penalty, "The penalty")
    return verdict


def _check_bounds(problem: RosterProblem, result: RosterResult, is_old: bool) -> None:
    if result.objective is None or result.bound is None or result.outlook is None:
        raise CheckFailed("The roster lacks its objective, its bound or its outlook.")
    if result.bound < result.objective:
        raise CheckFailed("The bound lies below the objective.")
    has_demand = bool(problem.scenarios or problem.demand)
    is_drawn = scenarios.demand_is_drawn(problem) or problem.absence_rate > 0
    if is_drawn and has_demand and problem.goal != "service" and not result.sampled:
        raise CheckFailed("The cost is that of a sample, and does not say so.")
    if result.sampled and result.status == "optimal":
        raise CheckFailed("A sampled figure is called optimal.")
    if result.outlook.fresh and not (problem.fresh_scenarios or is_drawn):
        raise CheckFailed("The outlook is called fresh, but there are no other scenarios.")
    if is_old:
        return
    if result.cost is None or result.cost_bound is None:
        raise CheckFailed("The roster lacks its cost or the bound on it.")
    if result.cost_bound > result.cost:
        raise CheckFailed("The bound on the cost lies above the cost.")
    gap, rounding = result.cost - result.cost_bound, 1e-9 * (abs(result.objective) + result.cost)
    require_close(
        result.bound - result.objective, gap, "The objective's gap to its bound", rounding
    )
    if result.status == "optimal" and not is_proven(result.cost, result.cost_bound):
        raise CheckFailed(
            f"A cost of {result.cost} is called optimal, with a bound of {result.cost_bound}."
        )


def _check_by_witness(attendance: Attendance, result: RosterResult, shown: Witness) -> Verdict:
    problem = attendance.problem
    assert result.outlook
    judged = witness.outcome_of(
        attendance, shown.judged, problem.fresh_scenarios or problem.scenarios
    )
    witness.check_outlook(problem, result.outlook, judged)
    if problem.goal == "service":
        _check_paid_hours(problem, result)
    else:
        is_same = shown.built is shown.judged and not problem.fresh_scenarios
        if is_same and result.outlook.fresh:
            raise CheckFailed("The outlook is called fresh, but the roster was built on it.")
        built = (
            judged if is_same else witness.outcome_of(attendance, shown.built, problem.scenarios)
        )
        nobody, shortage = (
            witness.shortage_cost(problem, short).mean() for short in (built.demand, built.short)
        )
        cost = shortage + result.tour_cost + result.penalty
        require_close(result.cost, cost, "The cost", 1e-9 * nobody)
        require_close(result.objective, nobody - cost, "The objective", 1e-9 * nobody)
    return Verdict(["The cost and the outlook, from who does what in each scenario."])


def _check_by_own_sample(attendance: Attendance, result: RosterResult) -> Verdict:
    problem = attendance.problem
    assert result.outlook and result.objective is not None
    judged = OwnSample(attendance, problem.fresh_scenarios or problem.scenarios)
    verdict = recomputed.check_outlook(judged, attendance, result.outlook)
    if problem.goal == "service":
        _check_paid_hours(problem, result)
    else:
        built = OwnSample(attendance, problem.scenarios) if problem.fresh_scenarios else judged
        nobody = None if result.cost is None else result.objective + result.cost
        worth = result.objective + result.tour_cost + result.penalty
        recomputed.check_cost(built, result.outlook.scenarios, nobody, worth)
    return verdict


def _check_paid_hours(problem: RosterProblem, result: RosterResult) -> None:
    shifts = problem.horizon.calendar.shifts
    periods = (period for periods in result.on_duty.values() for period in periods)
    hours = sum(shifts[period % len(shifts)].paid_minutes for period in periods) / 60
    cost = hours + result.tour_cost + result.penalty
    require_close(result.cost, cost, "The cost")
    require_close(result.objective, -cost, "The objective")
