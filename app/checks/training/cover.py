"""That a team is no shorter than stated: in hours, in holders, and on its posts."""

from collections.abc import Iterable

from app.checks.training.crews import by_crew, posts_as_work
from app.checks.training.limits import missing_holders
from app.checks.training.mixes import asked_for
from app.checks.training.team import Team
from app.checks.verdict import Verdict
from app.problems.base import PROVEN_GAP, CheckFailed, Training
from app.problems.training.documents import CoverProblem


def check_cover(
    problem: CoverProblem, train: Iterable[Training], shortfall: float, thorough: bool = False
) -> Verdict:
    """That no absences and no mix leave any crew, once trained, shorter than this many hours."""
    crews, train = by_crew(asked_for(problem, None, thorough)[0]), list(train)
    verdicts = (check_crew(name, crew, train, shortfall, thorough) for name, crew in crews.items())
    return sum(verdicts, Verdict())


def check_holders_and_posts(
    problem: CoverProblem, train: Iterable[Training], thorough: bool = False
) -> Verdict:
    verdict, train = Verdict(), list(train)
    for row in missing_holders(problem, train):
        where = f" in the crew {row.crew}" if row.crew else ""
        raise CheckFailed(f"{row.task} has {row.holders} holders{where}, not {row.min_holders}.")
    for name, crew in by_crew(problem).items():
        if crew.min_holders:
            verdict += Verdict(["The least numbers of holders."])
        if crew.posts:
            verdict += check_crew(name, posts_as_work(crew), train, 0, thorough, "on its posts")
    return verdict


def check_crew(
    name: str | None,
    crew: CoverProblem,
    train: Iterable[Training],
    shortfall: float,
    thorough: bool,
    unit: str = "",
) -> Verdict:
    team = Team(crew, train, thorough)
    allowed = shortfall * (1 + PROVEN_GAP) + team.rounding
    worst = team.worst(allowed)
    if worst.shortfall > allowed:
        who = f"The crew {name}" if name else "The team"
        raise CheckFailed(
            f"{who} can be {worst.shortfall:g} {f'short {unit}' if unit else 'hours short'}."
        )
    if worst.is_proven:
        what = "The posts" if unit else "The cover"
        return Verdict([f"{what}, for every set of tasks, every mix and every absence."])
    tried, others = (
        f"{worst.sets_tried:,} sets of tasks that are likely to be short",
        "sets of tasks",
    )
    if worst.by_allocation:
        tried, others = "the mixes and absences that are most likely to be short", "cases"
    return Verdict(
        [f"The cover of {tried}."],
        [f"The cover of the other {others}, which are too many to try."],
        notes=[
            "The solver's own search proved this for every mix and absence. For so large a team, "
            f"the separate check tried only {tried}, and found no fault."
        ],
    )
