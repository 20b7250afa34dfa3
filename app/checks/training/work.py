"""The most hours that an admitted mix of products can put on a set of tasks."""

import numpy as np

from app.checks.chance import Floats
from app.problems.training.documents import CoverProblem

_MOST_STATES = 200_000


class Work:
    def __init__(self, problem: CoverProblem) -> None:
        tasks, self.workload = problem.task_names, problem.planned_hours
        units = np.array([[p.hours.get(task, 0.0) for task in tasks] for p in problem.products])
        shares = np.array([product.max_share for product in problem.products], dtype=float)
        self.parts: Floats = units / units.sum(axis=1, keepdims=True)
        """[product, task]: the part of its hours."""
        self.caps: Floats = shares * self.workload
        self.block: Floats = np.zeros(len(shares))
        """Hours per product; 0 where any amount is admitted."""
        self.rounding = 1e-9 * self.workload
        if problem.blocks == "continuous" or not self.workload:
            return
        if problem.blocks == "fixed":
            self.block = units.sum(axis=1).clip(self.rounding / 10)
            self.caps = np.floor(self.caps / self.block * (1 + 1e-12)) * self.block
        else:
            blocks = np.ceil(shares / problem.blocks.max_block_share - 1e-9)
            self.block = self.caps / blocks.clip(problem.blocks.min_blocks)

    def poured(self, density: Floats) -> Floats:
        """Per row, the hours of each product that are worth most, blocks ignored: densest first."""
        order, mix = np.argsort(-density, axis=1), np.empty(density.shape)
        caps = self.caps[order]
        np.put_along_axis(mix, order, (self.workload - caps.cumsum(axis=1) + caps).clip(0, caps), 1)
        return mix

    def at_most(self, sets: np.ndarray) -> Floats:
        """Per row of tasks. Without blocks it is reached."""
        density = sets @ self.parts.T
        return np.asarray((self.poured(density) * density).sum(axis=1))

    def in_blocks(self, tasks: np.ndarray, above: float) -> tuple[float, bool]:
        """The most in whole blocks, or `above` if that is more; and whether all were tried.

        A knapsack by Nemhauser and Ullmann: add lots of blocks, densest first, and keep the
        fillings that no lighter one matches and that can still pass the best.
        """
        density = self.parts @ tasks
        lots = [
            (density[product], size * self.block[product])
            for product in np.argsort(-density).tolist()
            if density[product] and self.caps[product]
            for size in _halves(round(self.caps[product] / self.block[product]))
        ]
        room, best, complete = self.workload + self.rounding / 10, above, True
        hours_to = np.cumsum([0, *(hours for _, hours in lots)])
        worth_to = np.cumsum([0, *(each * hours for each, hours in lots)])
        used, worth = np.zeros(1), np.zeros(1)
        for done, (each, hours) in enumerate(lots, 1):
            fits = used + hours <= room
            used = np.concatenate([used, used[fits] + hours])
            worth = np.concatenate([worth, worth[fits] + each * hours])
            best = max(best, worth.max())
            hope = worth + np.interp(hours_to[done] + room - used, hours_to, worth_to)
            keep = np.flatnonzero(hope - worth_to[done] > best + self.rounding)
            if not len(keep):
                break
            keep = keep[np.argsort(used[keep], kind="stable")]
            record = np.maximum.accumulate(worth[keep])
            keep = keep[np.diff(record, prepend=-np.inf) > self.rounding / 1e3]
            if len(keep) > _MOST_STATES:
                keep, complete = keep[::2], False
            used, worth = used[keep], worth[keep]
        return float(best), complete


def _halves(count: int) -> list[int]:
    """Lots that add up to every number up to `count`: half of it, half of the rest, and so on."""
    return [(count + 1) // 2, *_halves(count // 2)] if count else []
