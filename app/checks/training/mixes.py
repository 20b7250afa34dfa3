"""Listed mixes, one by one: how short each is, and which no training could mend."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from app.checks.chance import Floats
from app.checks.training.allocations import PRECISION
from app.checks.training.crews import by_crew, with_mixes
from app.checks.training.task_sets import Flags
from app.checks.training.team import Team
from app.checks.verdict import Verdict, require, require_between
from app.problems.base import Training
from app.problems.training.documents import CoverProblem
from app.problems.training.results import MixCover

P = TypeVar("P", bound=CoverProblem)


class Range(NamedTuple):
    """[crew, mix]: what the worst shortfall is at least, and at most."""

    low: Floats
    high: Floats


def _range(problem: CoverProblem, train: Sequence[Training], thorough: bool) -> Range:
    teams = [Team(crew, train, thorough) for crew in by_crew(problem).values()]
    low, high = zip(*(team.each(team.work.listed) for team in teams), strict=True)
    return Range(np.array(low), np.array(high))


def _beyond_hours(problem: CoverProblem, thorough: bool) -> tuple[Flags, Flags]:
    """The mixes that surely are short with everybody trained in everything, and those that may."""
    surely, maybe = np.zeros((2, len(problem.mixes)), dtype=bool)
    everything = [
        Training(worker=worker.name, task=task)
        for worker in problem.workers
        for task in problem.task_names
    ]
    for crew in by_crew(problem).values():
        team = Team(crew, everything, thorough)
        work = team.work.listed.sum(axis=1)
        high = work - team.hours[crew.absences :].sum()
        low = work - np.sort(team.full_hours * team.paces.max(axis=1))[::-1][crew.absences :].sum()
        if len(between := np.flatnonzero((low <= 0) & (high > 0))):
            low[between], high[between] = team.each(team.work.listed[between])
        doubt = PRECISION if team.is_slowed else 1e-12
        surely |= low > (1e-9 + doubt) * work
        maybe |= high > (1e-9 - 1e-12) * work
    return surely, maybe


def _require_beyond(problem: CoverProblem, stated: Collection[int], thorough: bool) -> Verdict:
    surely, maybe = _beyond_hours(problem, thorough)
    require(
        set(stated) <= set(np.flatnonzero(maybe)),
        "Training could mend a mix that is said to be beyond the hours.",
    )
    require(
        set(stated) >= set(np.flatnonzero(surely)),
        "A mix is beyond the hours, and is not said to be.",
    )
    if (surely != maybe).any():
        return Verdict(unchecked=["For some mixes, whether any training could mend them."])
    return Verdict(["Which mixes are beyond the hours."])


def asked_for(
    problem: P, stated: Collection[int] | None = None, thorough: bool = False
) -> tuple[P, Verdict]:
    """The problem with the mixes emptied that it sets aside. `stated` are those that a result
    calls beyond the hours; without it, all go that may be."""
    if not problem.mixes or (stated is None and not problem.set_aside_beyond_hours):
        require(not stated, "There are no mixes to be beyond the hours.")
        return problem, Verdict()
    if stated is None:
        stated, verdict = np.flatnonzero(_beyond_hours(problem, thorough)[1]).tolist(), Verdict()
    else:
        verdict = _require_beyond(problem, stated, thorough)
    gone = set(stated or ()) if problem.set_aside_beyond_hours else set()
    mixes = [{} if place in gone else mix for place, mix in enumerate(problem.mixes)]
    return problem.model_copy(update={"mixes": mixes, "set_aside_beyond_hours": False}), verdict


def check_each_mix(
    problem: CoverProblem,
    mixes: list[dict[str, float]],
    train: Sequence[Training],
    stated: Sequence[MixCover],
    thorough: bool,
) -> Verdict:
    require(len(stated) == len(mixes), "There is not one shortfall for each mix.")
    if not mixes:
        return Verdict()
    problem = with_mixes(problem, mixes)
    verdict = _require_beyond(
        problem, [n for n, m in enumerate(stated) if m.beyond_hours], thorough
    )
    crews, (low, high) = list(by_crew(problem)), _range(problem, train, thorough)
    rounding = 10 * PRECISION * problem.planned_hours
    for place, claim in enumerate(stated):
        least, what = (
            low[:, place].max() - rounding if claim.proven else 0,
            f"The shortfall of mix {place}",
        )
        require(claim.crew in crews or not claim.shortfall, f"{what} names no crew of the team.")
        most = high[crews.index(claim.crew), place] if claim.shortfall else 0
        require_between(claim.shortfall, max(least, 0), max(most + rounding, least), what)
        require(claim.shortfall <= most + rounding, f"{what} is not that of the crew it names.")
    if (high > low + rounding).any():
        return verdict + Verdict(unchecked=["The shortfalls of some mixes, but for their limits."])
    return verdict + Verdict(["The shortfall of each mix."])
