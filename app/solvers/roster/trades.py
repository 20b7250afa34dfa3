"""Exchanges between two people, which keep every head count and so reach what single moves miss."""

from collections.abc import Iterator

import numpy as np

from app.solvers.roster.arrays import Flags, Floats

_MOST_TRIED = 12


def promising_trades(
    rows: Flags, person: int, gains: Floats, week: int
) -> Iterator[tuple[int, Flags]]:
    """Partners and the periods to exchange with them, best first: whole weeks, or one for one.

    `gains` is [other, period]. The work rules are not looked at.
    """
    people, periods = rows.shape
    differ = (rows != rows[person]).reshape(people, -1, week)
    weekly, own = gains.reshape(differ.shape), rows[person].reshape(-1, week)
    given, taken = (np.where(differ & side, weekly, -np.inf) for side in (own, ~own))
    totals = np.stack([weekly.sum(axis=2), given.max(axis=2) + taken.max(axis=2)])
    for flat in np.argsort(-totals, axis=None, kind="stable")[:_MOST_TRIED]:
        single, other, number = np.unravel_index(flat, totals.shape)
        if totals[single, other, number] <= 0:
            return
        chosen = np.zeros(differ.shape[1:], bool)
        if single:
            chosen[number, [given[other, number].argmax(), taken[other, number].argmax()]] = True
        else:
            chosen[number] = differ[other, number]
        yield int(other), chosen.reshape(periods)
