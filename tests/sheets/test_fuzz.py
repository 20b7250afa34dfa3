"""Whatever the bytes, the outcome is sound records or a refusal in words."""

import json
import random

import pytest

from app.errors import Refusal
from app.sheets.choices import ROLES, Choices
from app.sheets.printed import as_json
from app.sheets.reader import read
from tests.sheets import test_demand, test_matrix_layouts, test_products
from tests.sheets.sheet_files import IMPORTS

CELLS = [
    *(
        "",
        "",
        "0",
        "1",
        "4",
        "-1",
        "1e400",
        "nan",
        "1,5",
        "1.234",
        "60%",
        "x",
        "o",
        "◑",
        "²",
        "٣",
        "½",
    ),
    *("Name", "First name", "Task", "Skills", "Level", "Product", "Date", "Time", "Year", "Month"),
    *("Day", "From", "To", "Hours", "Max share", "min", "Total", "Legend", "Primary", "Expires"),
    *("A (expires)", "Person ↓ Task →", "2026-03-13", "03/04/05", "31.02.2026", "8:30", "99:99"),
    *('"', '"a¶b"', "'", "'=", "#N/A", "=1+1", "\x00", "\ufeff", "\u2028", "A" * 300, "a;b", "(3)"),
]
SEEDS = {
    "matrix": [*test_matrix_layouts.LAYOUTS.values(), *test_matrix_layouts.LISTS.values()],
    "people": ["Name,Hours,Max skills,Primary,Cannot learn¶Jo,40,2,A,B¶Al,20,,,"],
    "products": list(test_products.LAYOUTS.values()),
    "demand": list(test_demand.LAYOUTS.values()),
    "leave": [
        "Name,From,To,Reason¶Jo,2026-03-12,2026-03-13,a¶Al,2026-03-15,,",
        "Name,2026-03-12,2026-03-13,2026-03-14,2026-03-15¶Jo,x,x,,¶Al,,,,x",
    ],
}


def with_other_cells(text, rng):
    rows = [line.replace(";", ",").split(",") for line in text.split("¶")]
    for _ in range(rng.randint(1, 4)):
        row = rng.choice(rows)
        at = rng.randint(0, len(row))
        row[at : at + rng.randint(0, 2)] = rng.choices(CELLS, k=rng.randint(0, 2))
        if rng.random() < 0.2:
            rows.insert(rng.randint(0, len(rows)), rng.choices(CELLS, k=rng.randint(0, 4)))
    return "\n".join(map(",".join, rows)).replace("¶", "\n").encode()


def with_other_bytes(data, rng):
    changed = bytearray(data)
    for _ in range(rng.randint(1, 5)):
        at = rng.randrange(len(changed))
        changed[at : at + 1] = rng.randbytes(1)
    return bytes(changed)


def some_choices(kind, rng):
    options = {
        "header_row": rng.randint(1, 4),
        "orientation": rng.choice(["rows", "columns"]),
        "columns": {rng.choice("ABCD"): rng.choice([*ROLES[kind], "ignore"]) for _ in range(2)},
        "skip_rows": [rng.randint(1, 4)],
        "keep_rows": [rng.randint(1, 6)],
        "date_order": rng.choice(["dmy", "mdy", "ymd"]),
        "decimal": rng.choice(["point", "comma"]),
        "repeats": "add",
        "task": "A",
    }
    return Choices(**dict(rng.sample(sorted(options.items()), rng.choice([0, 0, 1, 3]))))


def check(kind, data, choices=None):
    """Whether the file was read."""
    try:
        printed = as_json(read(kind, data, choices).records)
    except Refusal as refusal:
        assert str(refusal).endswith((".", "?"))
        return False
    json.dumps(printed, allow_nan=False, ensure_ascii=False).encode()
    names = [thing["name"] for thing in printed.get("workers", printed.get("products", []))]
    assert len(set(names)) == len(names)
    assert all(
        0 < len(name) <= 200 and "\n" not in name for name in names + printed.get("tasks", [])
    )
    for worker in printed.get("workers", []):
        assert all(
            t in printed["tasks"] and 1 <= n <= 4 for t, n in worker.get("levels", {}).items()
        )
    assert all(row["amount"] >= 0 and row["task"] for row in printed.get("rows", []))
    return True


@pytest.mark.parametrize("kind", SEEDS)
def test_changed_text_files(kind, seed=1, rounds=500):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(rounds):
        data = with_other_cells(rng.choice(SEEDS[kind]), rng)
        if rng.random() < 0.15:
            data = with_other_bytes(data + b"\n", rng)
        outcomes.add(check(kind, data, some_choices(kind, rng)))
    assert outcomes == {True, False}


def test_changed_workbooks():
    rng = random.Random(1)
    files = [IMPORTS / "matrix-title-groups-totals.xlsx", IMPORTS.parent / "sheets" / "matrix.xls"]
    outcomes = {check("matrix", with_other_bytes(f.read_bytes(), rng)) for f in files * 3}
    assert False in outcomes
