"""Which off-duty person would help most: the day is solved again with each likely one."""

from app.problems.allocation.document import AllocationProblem, CallIn, Move
from app.problems.base import PROVEN_GAP, Worker
from app.solvers.allocation.crew import Crew
from app.solvers.allocation.search import Found, first_plan, prove, send_home
from app.solvers.allocation.worth import Assignments, cover, total_short, worth
from app.solvers.stop import Stop

_LISTED = 3


def most_helpful(
    problem: AllocationProblem, today: Found, assignments: Assignments, stop: Stop
) -> tuple[list[CallIn], bool]:
    """The most helpful few, and whether nobody left out can do better than they."""
    alike: dict[bytes, list[Worker]] = {}
    for worker in problem.off_duty:
        alike.setdefault(today.crew.row(worker.skills).tobytes(), []).append(worker)

    def bound_with(group: list[Worker]) -> float:
        return today.relaxed.bound_with(today.crew, today.crew.row(group[0].skills))

    tried: list[tuple[Found, Worker]] = []
    to_beat, proven = today.worth, today.proven
    for group in sorted(alike.values(), key=bound_with, reverse=True):
        if bound_with(group) <= to_beat * (1 + PROVEN_GAP):
            break
        if stop.due:
            proven = False
            break
        # Today's places are the homes now, so that a call upsets as few people as it can.
        homes = {**assignments, group[0].name: group[0].primary}
        found = first_plan(Crew(problem, [*problem.workers, group[0]], homes), stop)
        if found.bound > to_beat:
            found = prove(found, stop.within(stop.remaining / 4), problem.seed)
            proven &= found.proven
        if found.worth > to_beat * (1 + PROVEN_GAP):
            tried += [(found, worker) for worker in group[:_LISTED]]
            tried = sorted(tried, key=lambda entry: -entry[0].worth)[:_LISTED]
            to_beat = tried[-1][0].worth if len(tried) == _LISTED else to_beat
    calls = [
        _describe(problem, assignments, send_home(found, stop, problem.seed), worker)
        for found, worker in tried
    ]
    # Among equal gains, the call that upsets fewest people comes first.
    return sorted(calls, key=lambda call: (-float(f"{call.gain:.7g}"), len(call.moves))), proven


def _describe(
    problem: AllocationProblem, before: Assignments, found: Found, worker: Worker
) -> CallIn:
    places = found.crew.assignments(found.plan)
    task = places.pop(found.crew.names[-1])
    without = cover(problem, before)
    with_them = cover(problem, {**before, **places, worker.name: task}, [worker])
    return CallIn(
        worker=worker.name,
        task=task,
        gain=worth(problem, with_them) - worth(problem, without),
        less_short=total_short(without) - total_short(with_them),
        moves=[
            Move(worker=name, origin=origin, to=to)
            for name, to in places.items()
            if (origin := before[name]) is not None and origin != to
        ],
    )
