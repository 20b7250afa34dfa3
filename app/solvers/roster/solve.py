"""Solving a roster: a first one, better ones, a bound, and a judgement on fresh scenarios."""

from collections import deque
from math import inf, isclose

import numpy as np

from app.problems.base import is_proven
from app.problems.progress import OnProgress, Progress
from app.problems.roster.document import RosterProblem
from app.problems.roster.requirements import Cover
from app.problems.roster.result import RosterResult
from app.problems.roster.review import changes_between, review
from app.problems.roster.setting import Setting
from app.solvers.roster.allocations import Allocations
from app.solvers.roster.arrays import as_on_duty, as_rows
from app.solvers.roster.bound import upper_bound
from app.solvers.roster.conflict import name_conflict
from app.solvers.roster.cuts import Cut, cut_at
from app.solvers.roster.effort import Effort
from app.solvers.roster.flexibility import flexibility
from app.solvers.roster.goal import Worth
from app.solvers.roster.judge import allocate_fresh, hours_short, outlook_of
from app.solvers.roster.minimums import NoCover, meet_minimums
from app.solvers.roster.posts import Posts
from app.solvers.roster.sample import building_sample, draws_in_time, is_sampled
from app.solvers.roster.search import Search
from app.solvers.roster.team_rules import NoRow, TeamRules
from app.solvers.roster.whole import Perfected, perfect, solve_whole
from app.solvers.stop import Stop

_COUNTED_SHARE = 0.55
"""The part of the time limit that is planned as counted work; the rest is for slower machines."""
_WORTHWHILE, _WORTHWHILE_IN_A_SAMPLE = 2e-5, 1e-3
"""The relative gain for which another round of annealing is made."""
_CUT_ENTRIES = 200_000
_MOST_NAMED = 12


def solve_roster(problem: RosterProblem, stop: Stop, on_progress: OnProgress) -> RosterResult:
    on_progress(Progress(message="Looking for a first roster that keeps every rule."))
    rules = TeamRules(Setting(problem))
    effort = Effort(_budget(problem), stop)
    posts = Posts.of(problem)
    drawn = draws_in_time(problem, posts)
    try:
        search = _first_roster(rules, posts, drawn, effort)
    except NoRow as error:
        return _without_roster(rules, [error.person], [], error.proven, stop)
    except NoCover as error:
        people = sorted({person for cover in error.covers for person in cover.people})
        return _without_roster(rules, people, error.covers, error.proven, stop)

    cuts = _improve(search, effort.part(0.6 if problem.compare else 0.68), on_progress)
    bound = upper_bound(
        rules, search.allocations, cuts, effort.part(0.3 if problem.compare else 0.6)
    )
    best, bound = _prove(rules, search.allocations, bound, effort)
    on_duty = as_on_duty(problem, best.allocations.rows)
    checked = review(rules.setting, on_duty)
    objective = best.worth - checked.tour_cost - checked.penalty
    if isclose(objective, bound, rel_tol=1e-9, abs_tol=1e-9 * (1 + best.worth)):
        bound = objective
    proven, sampled = is_proven(objective, bound), is_sampled(problem)

    def say(message: str) -> None:
        on_progress(Progress(message=message, objective=objective, bound=bound))

    judged = best.allocations
    if sampled:
        say("Judging the roster on fresh scenarios.")
        judged = allocate_fresh(problem, on_duty, 2 * drawn)
    result = RosterResult(
        status="optimal" if proven and not sampled else "feasible",
        objective=objective,
        bound=max(bound, objective) if proven else bound,
        on_duty=on_duty,
        tour_cost=checked.tour_cost,
        penalty=checked.penalty,
        sampled=sampled,
        outlook=outlook_of(problem, judged),
        unmet=checked.unmet,
        changes=changes_between(problem.replan.on_duty, on_duty) if problem.replan else [],
    )
    if problem.compare and effort.left:
        say("Working out what flexibility is worth.")
        result.flexibility = flexibility(rules, best.allocations.sample, judged, effort)
    if problem.compare and result.flexibility is None:
        result.notes.append("There was no time left to work out what flexibility is worth.")
    if not (sampled or best.exact or proven):
        result.notes.append("The objective is that of good allocations, not proven to be the best.")
    if stop.due:
        result.notes.append("The search was cut short, so a repeat may give another roster.")
    return result.witnessed_by(best.witness)


def _prove(
    rules: TeamRules, found: Allocations, bound: float, effort: Effort
) -> tuple[Perfected, float]:
    """Let CP-SAT perfect the allocations and, for a small problem, the roster and the bound."""
    sampled = is_sampled(rules.setting.problem)
    polish = effort.part(0 if sampled else 1)
    best = perfect(found, polish.part(0.9))
    objective = best.worth - rules.cost(found.rows)
    if is_proven(objective, bound):
        return best, bound
    whole = solve_whole(rules, found, effort.part(0.15 if sampled else 0.8))
    if whole is None:
        return best, bound
    other = perfect(Allocations(found.posts, found.worth, found.sample, whole.rows), polish)
    value = other.worth - rules.cost(whole.rows)
    # On a tie the search's roster stays: it spreads spare people evenly.
    better = value > objective + 1e-9 * (1 + best.worth)
    return other if better else best, min(bound, whole.bound)


def _budget(problem: RosterProblem) -> float:
    """On a sample, the last small gains are smaller than its noise, and not worth a wait."""
    enough = 3 + len(problem.workers) * problem.periods / 150 if is_sampled(problem) else inf
    return min(_COUNTED_SHARE * problem.time_limit, enough)


def _first_roster(rules: TeamRules, posts: Posts, drawn: int, effort: Effort) -> Search:
    problem = rules.setting.problem
    rows = as_rows(problem, {p.worker.name: p.planned or () for p in rules.setting.people})
    allocations = Allocations(posts, Worth.of(problem), building_sample(problem, drawn), rows)
    search = Search(rules, allocations, problem.seed)
    search.build(effort)
    # The fewest changes that restore a minimum are a matter for the whole team, not for whoever
    # comes first.
    if not search.covered and not problem.replan:
        search.descend(effort.part(0.3))
    search.adopt(meet_minimums(rules, search.rows, effort))
    return search


def _improve(search: Search, effort: Effort, on_progress: OnProgress) -> list[Cut]:
    """Leaves the search at the best roster found. Returns cuts from rosters near it."""
    allocations, problem = search.allocations, search.rules.setting.problem
    cuts: deque[Cut] = deque(maxlen=int(np.clip(_CUT_ENTRIES // search.rows.size, 3, 120)))
    best, best_rows = search.objective, search.rows.copy()

    def take_stock() -> None:
        nonlocal best, best_rows
        if search.objective >= best:
            best, best_rows = search.objective, search.rows.copy()
            short = hours_short(problem, allocations).mean()
            unit = "hours" if problem.calendar else "person-periods"
            message = f"The best roster so far leaves about {short:,.0f} {unit} short."
            on_progress(Progress(message=message, objective=best))

    def after_sweep() -> None:
        take_stock()
        if allocations.posts.exact:
            cuts.append(cut_at(allocations))

    worthwhile = _WORTHWHILE_IN_A_SAMPLE if is_sampled(problem) else _WORTHWHILE
    take_stock()
    search.descend(effort)
    take_stock()
    while effort.left:
        before = best
        if not allocations.posts.exact:
            cuts.append(cut_at(allocations))
        search.anneal(effort, after_sweep)
        search.rebuild(effort)
        take_stock()
        if best - before <= worthwhile * allocations.value:
            break
    search.adopt(best_rows)
    allocations.settle(effort.stop)
    return list(cuts)


def _without_roster(
    rules: TeamRules, people: list[int], covers: list[Cover], proven: bool, stop: Stop
) -> RosterResult:
    if not proven:
        cause = "The solve was stopped" if stop.requested else "Time ran out"
        return RosterResult(
            status="unknown", reason=f"{cause} before a roster that keeps every rule was found."
        )
    conflict = name_conflict(rules, people, covers, stop)
    named = " ".join(note.message for note in conflict[:_MOST_NAMED])
    more = f" And {len(conflict) - _MOST_NAMED} more." if len(conflict) > _MOST_NAMED else ""
    return RosterResult(
        status="infeasible", reason=f"These rules cannot all hold: {named}{more}", conflict=conflict
    )
