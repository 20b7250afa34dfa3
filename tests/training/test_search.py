"""The search for short sets, on each of its paths, against trying every set."""

from itertools import product

import numpy as np
import pytest

from app.solvers.training import search as search_module
from app.solvers.training.cover import Cover
from app.solvers.training.findings import Findings
from app.solvers.training.knapsack import fill
from app.solvers.training.mixes import BlockMixes, Mixes
from app.solvers.training.search import search, shortfall_bound

TASKS = 7


def random_cover(rng):
    people, products = rng.integers(4, 14), rng.integers(1, 6)
    hours = rng.choice([[8.0], [4, 6, 8], [0, 3.3, 7.7, 9]][rng.integers(3)], people)
    absences = int(rng.integers(3))
    workload = np.sort(hours)[: people - absences].sum() * rng.choice([1, 1, 0.7]) + 1e-12
    split = rng.random((products, TASKS)) * (rng.random((products, TASKS)) < 0.4)
    split[np.arange(products), rng.integers(TASKS, size=products)] += 0.3
    split /= split.sum(axis=1, keepdims=True)
    caps, counts = rng.uniform(0.1, 0.8, products) * workload, rng.integers(1, 5, products)
    mixes = Mixes(split, caps, workload)
    if rng.random() < 0.4:
        mixes = BlockMixes(split, caps / counts, counts.astype(float), workload)
    return Cover(mixes, hours.astype(float), absences)


def worst_of_all(cover, skills):
    worst = 0
    for tasks in map(np.array, product([False, True], repeat=TASKS)):
        holders = sorted(cover.hours[skills[:, tasks].any(axis=1)], reverse=True)
        worst = max(worst, cover.mixes.peak(tasks).hours - sum(holders[cover.absences :]))
    return worst


@pytest.fixture(params=["branching", "corners", "peaks"])
def path(request, monkeypatch):
    """Sends a small team down the path of a large one, with no local search to help."""
    monkeypatch.setattr(search_module, "_proven_bars", {})
    if request.param != "branching":
        monkeypatch.setattr(search_module, "climb", lambda findings: None)
        monkeypatch.setattr(search_module, "_FEW_TASKS", 0)
        monkeypatch.setattr(search_module, "_BRANCHABLE_TASKS", 4)
    if request.param == "peaks":
        monkeypatch.setattr(Mixes, "corners", None)


def test_each_path_finds_the_worst_set(path):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        cover = random_cover(rng)
        skills = rng.random((len(cover.hours), TASKS)) < rng.choice([0.3, 0.6, 0.8])
        worst = worst_of_all(cover, skills)
        assert bool(search(Findings(cover, skills, enough=1)).short) == (worst > 1e-6), seed
        findings = search(Findings(cover, skills))
        assert findings.proven
        assert findings.shortfall == pytest.approx(worst, abs=1e-6), seed


def test_what_one_search_cleared_misleads_no_later_one(path):
    for seed in range(6):
        rng = np.random.default_rng(seed)
        cover = random_cover(rng)
        skills = rng.random((len(cover.hours), TASKS)) < 0.6
        for step in range(6):
            change = rng.random(skills.shape) < 0.1
            skills = skills | change if step % 3 else skills & ~change
            search(Findings(cover, skills, allowance=step % 2, enough=1))
            shortfall = search(Findings(cover, skills)).shortfall
            assert shortfall == pytest.approx(worst_of_all(cover, skills), abs=1e-6), seed


def test_a_search_cut_short_proves_nothing_and_still_bounds_the_shortfall(path):
    rng = np.random.default_rng(1)
    cover = random_cover(rng)
    skills = rng.random((len(cover.hours), TASKS)) < 0.3
    findings = search(Findings(cover, skills, is_due=lambda: True))
    assert not findings.proven
    assert findings.shortfall <= worst_of_all(cover, skills) <= shortfall_bound(findings) + 1e-6


@pytest.mark.parametrize("branches", [0, 1_000])
def test_the_knapsack_matches_every_choice_of_blocks(branches, monkeypatch):
    monkeypatch.setattr("app.solvers.training.knapsack._MOST_BRANCHES", branches)
    for seed in range(200):
        rng = np.random.default_rng(seed)
        density = rng.choice([0, 1, *rng.random(3)], 4)
        sizes, counts = rng.uniform(1, 9, 4).round(seed % 3), rng.integers(0, 6, 4).astype(float)
        room = rng.uniform(0, 60)
        choices = np.array(list(product(*(range(int(count) + 1) for count in counts))))
        best = (choices[choices @ sizes <= room] * sizes @ density).max()
        blocks, bound = fill(density, sizes, counts, room, 1e-9, quick=False)
        assert blocks @ sizes <= room
        assert ((blocks >= 0) & (blocks <= counts)).all()
        assert blocks * sizes @ density == pytest.approx(best) == bound
        blocks, bound = fill(density, sizes, counts, room, 1e-9, quick=True)
        assert blocks * sizes @ density - 1e-9 <= best <= bound + 1e-9
