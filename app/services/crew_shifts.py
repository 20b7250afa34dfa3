"""Which shifts people and crews work, by the roster's rules; and the crews that these suggest."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property

from app.db.models.matrix import Crew
from app.db.models.rosters import ShiftRequest
from app.errors import Conflict
from app.forecast.periods import A_MONDAY, Shift
from app.problems.roster.constraints import Constraint, Rotation, Total
from app.services import crew_work, crews, matrix
from app.services.access import Access
from app.services.demand.shifts import list_shifts
from app.services.matrix import Matrix
from app.services.roster import rule_documents, rules, tours

Names = frozenset[str]
_WORTH_CREWS = 1 / 3
"""Of the team must be tied. A few who never work nights make no crew."""


@dataclass(frozen=True)
class ShiftTies:
    access: Access
    team: Matrix

    @cached_property
    def shifts(self) -> list[Shift]:
        return list_shifts(self.access)

    @cached_property
    def every(self) -> Names:
        return frozenset(shift.name for shift in self.shifts)

    @cached_property
    def stated(self) -> rule_documents.StatedRules:
        """For a week without special dates."""
        week = [A_MONDAY + timedelta(day) for day in range(7)]
        names = {worker.id: worker.name for worker in self.team.workers}
        return rule_documents.state(self.access, week, self.shifts, names, week)

    @cached_property
    def of_people(self) -> dict[int, Names]:
        """By worker id, for those whom tours, availability or a firm rule keep from some shift."""
        return self._tied(self._tours()) if len(self.shifts) > 1 else {}

    def _tied(self, on_tours: dict[int, set[tuple[int, str]]]) -> dict[int, Names]:
        barred, tied = self._unavailable(), {}
        for worker in self.team.workers:
            week = on_tours.get(worker.id) or {(d, s) for d in range(7) for s in self.every}
            possible = frozenset(shift for _, shift in week - barred[worker.id])
            for constraint in self.stated.own.get(worker.id, ()):
                possible &= self._allowed_by(constraint)
            if possible and possible != self.every:
                tied[worker.id] = possible
        return tied

    @cached_property
    def of_crews(self) -> dict[int, Names]:
        """By crew id: the shift that it is named after, or else those that its people can work.

        A shift that would be nobody's is everybody's.
        """
        by_name = {name.casefold(): frozenset([name]) for name in self.every}
        worked = {
            crew.id: by_name.get(crew.name.casefold())
            or Names().union(*(self.of_people.get(w.id, self.every) for w in part.workers))
            for crew, part in self.team.by_crew()
            if crew
        }
        left = self.every.difference(*worked.values())
        return {key: own | left for key, own in worked.items()}

    def in_order(self, names: Names) -> list[str]:
        return [shift.name for shift in self.shifts if shift.name in names]

    def bound_to_their_crew(self) -> set[int]:
        """The ids of those who could not work with some other crew, even on another tour."""
        crews = self.of_crews.values()
        return {key for key, own in self._tied({}).items() if not all(own & c for c in crews)}

    def at_odds_with_their_crew(self) -> list[str]:
        """Those who cannot work any shift of their own crew, as after a move."""
        return [
            worker.name
            for worker in self.team.workers
            if worker.id in self.of_people
            and not self.of_people[worker.id] & self.of_crews.get(worker.crew_id or 0, self.every)
        ]

    def _tours(self) -> dict[int, set[tuple[int, str]]]:
        if not rules.of_team(self.access).use_tours:
            return {}
        days = {
            tour.name: {(weekday, day.shift.name) for weekday, day in tour.days.items()}
            for tour in tours.listing(self.access)
        }
        return {
            key: {day for name in own.tours for day in days[name]}
            for key, own in rules.of_people(self.access).items()
        }

    def _unavailable(self) -> defaultdict[int, set[tuple[int, str]]]:
        barred = defaultdict[int, set[tuple[int, str]]](set)
        standing = self.access.rows(ShiftRequest).filter_by(kind="unavailable", date=None)
        for row in self.access.db.scalars(standing):
            days = range(7) if row.weekday is None else [row.weekday]
            names = [row.shift.name] if row.shift else self.every
            barred[row.worker_id].update((day, name) for day in days for name in names)
        return barred

    def _allowed_by(self, rule: Constraint) -> Names:
        if rule.penalty is None and isinstance(rule, Rotation):
            return frozenset(filter(None, rule.days))
        if rule.penalty is None and isinstance(rule, Total) and rule.of != "weekends":
            return self.every - set(rule.shifts or ()) if rule.max == 0 else self.every
        return self.every


@dataclass(frozen=True)
class OfferedCrew:
    name: str
    workers: list[str]
    guessed: list[str]
    """Those of its people who could be in another crew as well."""


def offer(access: Access, team: Matrix) -> list[OfferedCrew]:
    """For a team without crews whose people fall apart by the shifts that they can work."""
    ties = ShiftTies(access, team)
    if team.crews or not ties.of_people:
        return []
    cores = _cores(set(ties.of_people.values()))
    if len(cores) == 1 == len(cores[0]):
        cores.append(ties.every - cores[0])
    cores.sort(key=lambda core: [shift.name not in core for shift in ties.shifts])
    offered = {core: OfferedCrew(" and ".join(ties.in_order(core))[:190], [], []) for core in cores}
    fitting = {
        worker.name: [offered[c] for c in cores if c & ties.of_people.get(worker.id, ties.every)]
        for worker in team.workers
    }
    for name in sorted(fitting, key=lambda name: len(fitting[name])):
        smallest = min(fitting[name], key=lambda crew: len(crew.workers))
        smallest.workers.append(name)
        smallest.guessed.extend([name] * (len(fitting[name]) > 1))
    found = [crew for crew in offered.values() if crew.workers]
    settled = sum(len(choices) == 1 for choices in fitting.values())
    return found if len(found) > 1 and settled >= _WORTH_CREWS * len(fitting) else []


def _cores(ties: set[Names]) -> list[Names]:
    """The narrowest sets of shifts, joined where they overlap."""
    cores: list[Names] = []
    for own in (tie for tie in ties if not any(other < tie for other in ties)):
        joined = own.union(*(core for core in cores if core & own))
        cores = [*(core for core in cores if not core & own), joined]
    return cores


@dataclass(frozen=True)
class Notes:
    """What a page says before it answers for the team."""

    faults: list[str]
    offered: list[OfferedCrew]


def notes(access: Access, team: Matrix) -> Notes:
    return Notes(list(crew_work.faults(team)), offer(access, team))


def accept(access: Access) -> list[Crew]:
    """Make the offered crews."""
    access.begin_change()
    team = matrix.load(access)
    if not (offered := offer(access, team)):
        raise Conflict("The team has crews already, or nothing ties its people to shifts.")
    made = [crews.named(access, crew.name) for crew in offered]
    for crew, proposed in zip(made, offered, strict=True):
        crews.set_people(access, crew.id, proposed.workers)
    return made
