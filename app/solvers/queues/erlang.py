"""One queue in its steady state: Erlang C, or Erlang A where callers have a patience."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from app.problems.base import Queue
from app.solvers.compiled import Floats


def erlang(agents: ArrayLike, load: ArrayLike, queue: Queue) -> tuple[Floats, Floats]:
    """The shares of offered calls answered in time and abandoned. Agents may be fractional."""
    agents, load = np.broadcast_arrays(np.asarray(agents, float), np.asarray(load, float))
    n, a = np.maximum(agents, 1e-9), np.maximum(load, 1e-9)
    log_free = _log_weight_of_no_wait(n, a)
    if queue.patience_seconds is None:
        spare = np.maximum(n - a, 1e-300)
        waits = special.expit(np.log(a) - np.log(spare) - log_free)
        in_time = 1 - waits * np.exp(-spare * queue.answer_seconds / queue.handle_seconds)
        abandoned = np.zeros_like(n)
    else:
        # Time is in mean patiences. The wait x that a caller is offered has the density
        # y·exp(y·(1 - exp(-x)) - s·x), up to a constant, and they stay for it with exp(-x).
        ratio = queue.patience_seconds / queue.handle_seconds
        s, y, limit = n * ratio, a * ratio, queue.answer_seconds / queue.patience_seconds
        log_all = np.logaddexp(log_free, np.log(y) + _log_integral(s, y))
        free = np.exp(log_free - log_all)
        answered = free + y * np.exp(_log_integral(s + 1, y) - log_all)
        later = _log_integral(s + 1, y * np.exp(-min(limit, 500)))
        late = y * np.exp(later - y * np.expm1(-limit) - (s + 1) * limit - log_all)
        in_time, abandoned = answered - late, 1 - answered
    return np.where(load > 0, in_time.clip(0, 1), 1), np.where(load > 0, abandoned.clip(0, 1), 0)


def agents_needed(load: ArrayLike, queue: Queue, target: float | None = None) -> Floats:
    """The fewest whole agents who answer the target (by default the queue's) in time."""
    load = np.asarray(load, dtype=float)
    low, high = np.full(load.shape, -1.0), np.ceil(load + 10 * np.sqrt(load) + 20)
    while (high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        enough = erlang(middle, load, queue)[0] >= (queue.target if target is None else target)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.asarray(np.abs(high))


def _log_weight_of_no_wait(n: Floats, a: Floats) -> Floats:
    """The states with a free agent against that with exactly one: 1 / Erlang B of n - 1."""
    tail = special.gammaincc(n, a)
    exact = a - (n - 1) * np.log(a) + special.gammaln(n) + np.log(np.maximum(tail, 1e-300))
    return np.where(tail > 1e-300, exact, np.log(a / np.maximum(a - n + 1, 1)))


def _log_integral(s: Floats, y: Floats) -> Floats:
    """Of exp(y·(1 - exp(-x)) - s·x) over x >= 0, which is an incomplete gamma function."""
    head = special.gammainc(s, y)
    exact = y - s * np.log(y) + special.gammaln(s) + np.log(np.maximum(head, 1e-300))
    small = head < 1e-200
    series = special.hyp1f1(1, s + 1, np.where(small, y, 0)) / s
    return np.asarray(np.where(small, np.log(series), exact))
