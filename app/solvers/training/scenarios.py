"""CODEMI's scenarios that a matrix cannot meet."""

import numpy as np

from app.solvers.stop import Stop
from app.solvers.training.arrays import Flags, Floats, Whole
from app.solvers.training.cover import Cover
from app.solvers.training.findings import Findings
from app.solvers.training.search import search

_MOST_SETS = 4096


def unmet_scenarios(cover: Cover, scenarios: Floats, skills: Flags, stop: Stop) -> Whole | None:
    """Step 7: the scenarios that some absences make impossible. None if time ran out."""
    findings = search(Findings(cover, skills, lambda: stop.due, enough=_MOST_SETS))
    if not findings.short:
        return np.zeros(0, dtype=int) if findings.proven else None
    sets = np.array(list(findings.short.values()))
    hours = cover.available(skills, sets) + cover.mixes.tolerance
    unmet = np.zeros(len(scenarios), dtype=bool)
    for density, available in zip(sets @ cover.mixes.split.T, hours, strict=True):
        unmet |= scenarios @ density > available
    return np.flatnonzero(unmet)
