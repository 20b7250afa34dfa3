"""Which off-duty person would help most: the day is solved again with each likely one."""

from app.problems.allocation.document import AllocationProblem, CallIn, Move
from app.problems.base import PROVEN_GAP, Worker
from app.solvers.allocation.division import divide
from app.solvers.allocation.pool import Pool
from app.solvers.allocation.search import Found, first_plan, prove, send_home
from app.solvers.allocation.worth import (
    Assignments,
    Work,
    cover,
    main_task,
    total_short,
    whole,
    worth,
)
from app.solvers.stop import Stop

_LISTED = 3


def whole_people(
    problem: AllocationProblem, today: Found, assignments: Assignments, stop: Stop
) -> tuple[list[CallIn], bool]:
    """The most helpful few, and whether nobody left out can do better than they."""

    def bound_with(group: list[Worker]) -> float:
        return today.relaxed.bound_with(today.pool, today.pool.row(group[0].skills))

    tried: list[tuple[Found, Worker]] = []
    to_beat, proven = today.worth, today.proven
    for group in sorted(_alike(problem, today.pool), key=bound_with, reverse=True):
        if bound_with(group) <= to_beat * (1 + PROVEN_GAP):
            break
        if stop.due:
            proven = False
            break
        # Today's places are the homes now, so that a call upsets as few people as it can.
        homes = {**assignments, group[0].name: group[0].primary}
        found = first_plan(Pool(problem, problem.demand, [*problem.workers, group[0]], homes))
        if found.bound > to_beat:
            found = prove(found, stop.within(stop.remaining / 4), problem.seed)
            proven &= found.proven
        if found.worth > to_beat * (1 + PROVEN_GAP):
            tried += [(found, worker) for worker in group[:_LISTED]]
            tried = sorted(tried, key=lambda entry: -entry[0].worth)[:_LISTED]
            to_beat = tried[-1][0].worth if len(tried) == _LISTED else to_beat
    calls = []
    for found, worker in tried:
        after = send_home(found, stop, problem.seed).work
        after[worker.name] = after.pop(found.pool.names[-1])
        calls.append(_describe(problem, whole(assignments), after, worker))
    return _ranked(calls), proven


def shared_time(
    problem: AllocationProblem, today: Pool, before: Work, stop: Stop
) -> tuple[list[CallIn], bool]:
    """As `whole_people`."""
    now, tried = today.value(today.allocate(sharing=True).labour[0]), []
    groups = _alike(problem, today)
    for group in groups:
        if stop.due:
            break
        pool = Pool(problem, problem.demand, [*problem.workers, group[0]], {})
        tried.append((pool.value(pool.allocate(sharing=True).labour[0]), group))
    helpful = [
        worker
        for value, group in sorted(tried, key=lambda entry: -entry[0])
        if value > now * (1 + PROVEN_GAP)
        for worker in group
    ]
    calls = []
    for worker in helpful[:_LISTED]:
        pool = Pool(problem, problem.demand, [*problem.workers, worker], {})
        after = divide(pool, before | whole({worker.name: worker.primary}))
        calls.append(_describe(problem, before, after, worker))
    return _ranked(calls), len(tried) == len(groups)


def _alike(problem: AllocationProblem, pool: Pool) -> list[list[Worker]]:
    alike: dict[bytes, list[Worker]] = {}
    for worker in problem.off_duty:
        alike.setdefault(pool.row(worker.skills).tobytes(), []).append(worker)
    return list(alike.values())


def _ranked(calls: list[CallIn]) -> list[CallIn]:
    """Among equal gains, the call that upsets fewest people comes first."""
    return sorted(calls, key=lambda call: (-float(f"{call.gain:.7g}"), len(call.moves)))


def _describe(problem: AllocationProblem, before: Work, after: Work, worker: Worker) -> CallIn:
    without = cover(problem, problem.demand, problem.workers, before)
    with_them = cover(problem, problem.demand, [*problem.workers, worker], after)
    changed = {name: shares for name, shares in after.items() if shares != before.get(name)}
    return CallIn(
        worker=worker.name,
        task=main_task(after[worker.name]),
        gain=worth(problem, with_them) - worth(problem, without),
        less_short=total_short(without) - total_short(with_them),
        moves=[
            Move(worker=name, origin=origin, to=to)
            for name, shares in changed.items()
            if (origin := main_task(before.get(name, {}))) and origin != (to := main_task(shares))
        ],
        shares=changed if problem.sharing else {},
    )
