"""How a team fares on its past days or weeks: in a check, and before and after a plan."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from app import words
from app.problems.dates import WEEKDAYS
from app.problems.training.documents import CoverProblem, TrainingProblem
from app.problems.training.results import MixCover, StressTestResult, TrainingResult
from app.services.training import wording


@dataclass(frozen=True)
class PastPeriod:
    start: date
    hours: float
    shortfall: float
    crew: str | None
    beyond_hours: bool
    """Short even if everybody knew every task."""


@dataclass(frozen=True)
class Evidence:
    """A plan, tried on the days or weeks after those that it was made for."""

    sentence: str
    unit: str
    planned_on: str
    before: list[PastPeriod]
    after: list[PastPeriod]

    @property
    def mendable(self) -> list[PastPeriod]:
        return short(self.after)


def _periods(
    names: Sequence[str], mixes: Sequence[dict[str, float]], found: Sequence[MixCover]
) -> list[PastPeriod]:
    return [
        PastPeriod(
            date.fromisoformat(name), sum(mix.values()), one.shortfall, one.crew, one.beyond_hours
        )
        for name, mix, one in zip(names, mixes, found, strict=False)
    ]


def checked(problem: CoverProblem, result: StressTestResult) -> list[PastPeriod]:
    return _periods(problem.mix_names, problem.mixes, result.mixes)


def short(periods: Sequence[PastPeriod]) -> list[PastPeriod]:
    """Those that training can mend."""
    return [period for period in periods if period.shortfall and not period.beyond_hours]


def beyond(periods: Sequence[PastPeriod]) -> list[PastPeriod]:
    return [period for period in periods if period.beyond_hours]


def set_aside(problem: CoverProblem, result: TrainingResult) -> list[PastPeriod]:
    """Those that a plan was not asked to mend. It does not say how short they are."""
    names, mixes = problem.mix_names, problem.mixes
    return [
        PastPeriod(date.fromisoformat(names[at]), sum(mixes[at].values()), 0, None, True)
        for at in result.beyond_hours
        if names
    ]


def usual_weekday(periods: Sequence[PastPeriod]) -> str | None:
    """“12 are Saturdays”, where one weekday has most of them."""
    for weekday, count in Counter(period.start.weekday() for period in periods).most_common(1):
        if count >= 3 and 2 * count >= len(periods):
            return f"{'All' if count == len(periods) else count} are {WEEKDAYS[weekday]}s"
    return None


def of(problem: TrainingProblem, result: TrainingResult) -> Evidence | None:
    before, after = (
        _periods(problem.replay_names, problem.replay, found)
        for found in (result.replay_before, result.replay_after)
    )
    if not (before and after):
        return None
    unit = wording.unit(problem)

    def misses(found: Sequence[MixCover]) -> str:
        count = sum(one.shortfall > 0 for one in found)
        is_sure = all(one.proven or one.shortfall for one in found)
        return (f"{count:,}" if count else "none") if is_sure else f"at least {count:,}"

    on, count = "on" if unit == "day" else "in", len(result.train)
    sentence = (
        f"Of the last {words.counted(len(before), unit)}, today's matrix falls short {on} "
        f"{misses(result.replay_before)} {wording.with_away(problem)}"
    )
    if count:
        these = "this training" if count == 1 else f"these {count:,} trainings"
        sentence += f"; with {these}, {on} {misses(result.replay_after)}"
    sentence += "."
    if hopeless := len(beyond(after)):
        sentence += (
            f" Of those, {hopeless:,} {'is' if hopeless == 1 else 'are'} beyond "
            f"{wording.whole_hours(problem)}, which no training mends."
        )
    return Evidence(sentence, unit, wording.span(problem.mix_names), before, after)
