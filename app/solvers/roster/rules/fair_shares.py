"""Nights, weekends and holidays are shared in proportion to what each one works, and can work."""

from collections.abc import Iterator

from app.problems.roster import stakes
from app.problems.roster.horizon import is_night
from app.problems.roster.shares import Burden
from app.solvers.roster.rules.limit import Limit, Pattern
from app.solvers.roster.rules.person import Person


def fair_nights(person: Person) -> Iterator[Limit]:
    team = person.team
    if person.worker.name in team.fair_shares["night"]:
        nights = team.by_day(p for p, span in enumerate(team.horizon.times) if is_night(*span))
        patterns = tuple(Pattern(day, (options,)) for day, options in nights.items())
        yield from _near_share(person, "night", patterns)


def fair_weekends(person: Person) -> Iterator[Limit]:
    team = person.team
    if person.worker.name in team.fair_shares["weekend"]:
        yield from _near_share(person, "weekend", team.weekends(team.horizon.weekends, team.work))


def fair_holidays(person: Person) -> Iterator[Limit]:
    team = person.team
    if person.worker.name in team.fair_shares["holiday"]:
        yield from _near_share(person, "holiday", team.each_day(team.horizon.holidays, team.work))


def _near_share(person: Person, burden: Burden, patterns: tuple[Pattern, ...]) -> Iterator[Limit]:
    share = person.team.fair_shares[burden][person.worker.name]
    for free, penalty in stakes.FAIR_SHARE_STEPS:
        least, most = max(share.least - free, 0), share.most + free
        cost = penalty * person.team.unit
        yield Limit(f"fair_{burden}s", "has a fair share", patterns, least, most, penalty=cost)
