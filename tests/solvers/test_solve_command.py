"""What the native solvers print must not reach the JSON of `skillmix solve`."""

import json
import subprocess
import sys

LOPSIDED = {
    "kind": "roster",
    "tasks": [{"name": "A"}, {"name": "B", "weight": 4}, {"name": "C", "weight": 1e-6}],
    "workers": [
        {"name": "Ana", "skills": {"C": 2 / 3}},
        {"name": "Ben", "skills": {"A": 0.8}},
        {"name": "Cho", "skills": {"A": 0.001, "C": 0.75}, "primary": "C"},
    ],
    "periods": 3,
    "tours": {"work_periods": 1},
    "demand": {"C": [2, 2.53, 0.0001]},
}
"""PDLP warns about the range of these numbers."""


def test_a_solvers_warning_stays_out_of_the_result():
    command = [sys.executable, "-m", "app", "solve", "-"]
    done = subprocess.run(
        command, input=json.dumps(LOPSIDED), text=True, capture_output=True, check=True
    )
    assert json.loads(done.stdout)["status"] == "optimal"
