"""How a team's work falls on its crews, and what is still wrong with them."""

from collections.abc import Iterator

from app import words
from app.errors import Invalid
from app.services.matrix import Matrix

_ROUNDING = 0.015
"""Three crews at 33% each have all of the work."""


def shares(team: Matrix) -> dict[int, float]:
    """By crew id. Those that state none divide the rest in proportion to their people's hours."""
    hours = {crew.id: sum(w.hours for w in part.workers) for crew, part in team.by_crew() if crew}
    stated = {crew.id: crew.share for crew in team.crews if crew.share}
    rest = 1 - sum(stated.values())
    among = sum(own for key, own in hours.items() if key not in stated)
    if rest <= _ROUNDING:
        rest, among = 1, sum(hours.values())
    return {key: stated.get(key) or rest * own / (among or 1) for key, own in hours.items()}


def faults(team: Matrix) -> Iterator[str]:
    """What keeps a question from being asked crew by crew."""
    if not team.crews:
        return
    parts = team.by_crew()
    if without := [w.name for crew, part in parts if crew is None for w in part.workers]:
        has, them = ("has", "them one") if len(without) == 1 else ("have", "each one")
        yield f"{words.listed(without, 10)} {has} no crew. Give {them} under People."
    for crew, part in parts:
        if crew and not part.workers:
            yield f"Nobody is in the crew “{crew.name}”. Put people in it, or delete it."
    total = sum(crew.share or 0 for crew in team.crews)
    if all(crew.share for crew in team.crews) and total < 1 - _ROUNDING:
        yield (
            f"The crews' shares add up to {words.percent(total)}, so the rest of the work is "
            "nobody's. Raise a share, or leave one empty."
        )


def require_sound(team: Matrix) -> None:
    if found := list(faults(team)):
        raise Invalid(" ".join(found))


def absences(team: Matrix, usual: int) -> list[int]:
    """For each part of `Matrix.by_crew`."""
    return [
        usual if crew is None or crew.absences is None else crew.absences
        for crew, _ in team.by_crew()
    ]
