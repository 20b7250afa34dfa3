"""The most hours that an admitted mix of products can put on a set of tasks."""

import itertools
from collections.abc import Mapping, Sequence
from math import prod

import numpy as np

from app.checks.chance import Floats
from app.problems.training.documents import CoverProblem

_MOST_STATES = 200_000
_MOST_PRODUCTS = 12


def table(problem: CoverProblem, rows: Sequence[Mapping[str, float]]) -> Floats:
    """[row, task]"""
    tasks = problem.task_names
    cells = [[row.get(task, 0) for task in tasks] for row in rows]
    return np.array(cells, dtype=float).reshape(len(rows), len(tasks))


class Work:
    def __init__(self, problem: CoverProblem) -> None:
        self.workload = problem.planned_hours
        units = table(problem, [product.hours for product in problem.products])
        shares = np.array([product.max_share for product in problem.products], dtype=float)
        self.listed = table(problem, problem.mixes)
        """[mix, task]. If there are any, only these are admitted, and there are no products."""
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
        if len(self.listed):
            return np.asarray((sets @ self.listed.T).max(axis=1))
        density = sets @ self.parts.T
        return np.asarray((self.poured(density) * density).sum(axis=1))

    def some(self, count: int) -> Floats:
        """[mix, task]: heavy ones, blocks ignored."""
        if len(self.listed):
            return self.listed[np.argsort(-self.listed.sum(axis=1))[:count]]
        return self.poured(np.random.default_rng(0).random((count, len(self.caps)))) @ self.parts

    def extremes(self) -> tuple[Floats, bool]:
        """[mix, task]: admitted ones, and whether a team that copes with them copes with all."""
        if len(self.listed):
            return self.listed, True
        if self.block.any():
            counts = [
                range(round(c / b) + 1 if b else 1)
                for c, b in zip(self.caps, self.block, strict=True)
            ]
            if prod(map(len, counts)) <= _MOST_STATES:
                mixes = np.array(list(itertools.product(*counts))) * self.block
                left = self.workload + self.rounding / 10 - mixes.sum(axis=1, keepdims=True)
                may_grow = (mixes < self.caps - self.block / 2) & (self.block <= left)
                return mixes[(left[:, 0] >= 0) & ~may_grow.any(axis=1)] @ self.parts, True
        elif len(self.caps) <= _MOST_PRODUCTS:
            # Some products come first, then one other, then the rest.
            first = np.array(list(itertools.product([2.0, 0.0], repeat=len(self.caps))))
            orders = (first[:, None] + np.eye(len(self.caps))).reshape(-1, len(self.caps))
            mixes = self.poured(orders)
            _, distinct = np.unique(
                (mixes / (self.workload or 1)).round(11), axis=0, return_index=True
            )
            return mixes[distinct] @ self.parts, True
        mixes = self.poured(np.random.default_rng(0).random((200, len(self.caps))))
        if self.block.any():
            mixes -= mixes % np.where(self.block, self.block, 1)
        return mixes @ self.parts, False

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
