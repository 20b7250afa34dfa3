"""Tasks that someone must hold before they can learn another."""

from collections.abc import Collection, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from app.errors import Invalid
from app.problems.base import require_known

Prerequisites = Mapping[str, Sequence[str]]


def check_prerequisites(first: Prerequisites, tasks: Collection[str], *place: str | int) -> None:
    """Refuse unknown tasks, and a circle, in which none of the tasks could be learned."""
    for task, earlier in first.items():
        require_known([task, *earlier], tasks, "task", *place)
    try:
        TopologicalSorter(first).prepare()
    except CycleError as error:
        head, *rest = (f"“{task}”" for task in reversed(error.args[1]))
        circle = f"{head} needs {', which needs '.join(rest)}"
        raise Invalid(f"These prerequisites go in a circle: {circle}.", *place) from error


def needed_first(first: Prerequisites, task: str, held: Collection[str]) -> list[str]:
    """What someone with these skills must learn before the task, the nearest first."""
    lacking = [task]
    for later in lacking:
        lacking += [t for t in first.get(later, ()) if t not in held and t not in lacking]
    return lacking[1:]
