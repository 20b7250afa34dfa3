"""`skillmix prepare`"""

from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

_APART = (
    "app.solvers.roster.rows.space",
    "app.solvers.recourse",
    "app.solvers.roster.master.columns",
    "app.solvers.queues",
)
"""These share no compiled loops, and so are compiled side by side."""


def prepare() -> None:
    """Compile the solvers' inner loops now, about a minute's work, and not on their first use."""
    from app.problems.kinds import KINDS

    with ProcessPoolExecutor(2) as pool:
        list(pool.map(_load, _APART))
    for kind in KINDS.values():
        _load(kind.solver.partition(":")[0])


def _load(module: str) -> None:
    import_module(module)
