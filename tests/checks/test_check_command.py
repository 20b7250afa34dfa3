"""`skillmix check`, on results of today and of the release."""

import json
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from app.checks.roster import own_sample
from app.cli import cli
from tests.forging import forged, less, verdict_on
from tests.given import case, solved

TODAY = case("allocation-20")
BACKUP = Path(__file__).parents[1] / "released" / "0.1" / "backup.zip"


@pytest.fixture(scope="module")
def result():
    return solved(TODAY).model_dump(mode="json")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Text is written as it is, anything else as JSON, and None not at all."""

    def run(*contents):
        files = [tmp_path / "problem.json", tmp_path / "result.json"]
        for file, content in zip(files, contents, strict=True):
            if content is not None:
                file.write_text(content if isinstance(content, str) else json.dumps(content))
        monkeypatch.setattr(sys, "argv", ["skillmix", "check", *map(str, files)])
        with pytest.raises(SystemExit) as ended:
            cli()
        return ended.value.code, "".join(capsys.readouterr())

    return run


def test_a_true_result_exits_0_and_says_what_was_left(run, result):
    code, said = run(TODAY, result)
    checked, unchecked = said.split("Not checked:")
    assert code == 0 and "shortage" in checked and "no answer is better" in unchecked


@pytest.mark.parametrize(
    ("path", "change", "cause"),
    [
        ("short", 99, "shortage is not the allocation's"),
        ("objective", less, "called optimal"),
        ("kind", "staffing", "does not answer"),
    ],
)
def test_a_false_one_exits_1_with_the_cause(run, result, path, change, cause):
    code, said = run(TODAY, forged(result, path, change))
    assert code == 1 and cause in said


def test_so_does_the_result_of_another_team(run):
    document = case("expected-sales-easton")
    code, said = run(document, forged(solved(document).model_dump(), "completions", {}))
    assert code == 1 and "names and sizes" in said


def test_no_answer_is_not_said_to_hold(run):
    code, said = run(TODAY, {"kind": "allocation", "status": "unknown", "reason": "Time ran out."})
    assert code == 0 and "holds" not in said and "no answer to check" in said


@pytest.mark.parametrize(
    ("problem", "answer", "cause"),
    [
        (None, {}, "problem.json cannot be read"),
        (TODAY | {"demand": {"Nothing": 1}}, {}, "In the problem: demand"),
        (TODAY, "{", "In the result: This is not JSON"),
        (TODAY, [], "A result is a JSON object"),
        (TODAY, {"kind": "allocation", "status": "fine"}, "In the result: status"),
    ],
)
def test_unreadable_input_exits_2(run, problem, answer, cause):
    code, said = run(problem, answer)
    assert code == 2 and cause in said


def released_runs():
    with ZipFile(BACKUP) as backup:
        rows = backup.read("tables/runs.tsv").decode().splitlines()
    for row in rows:
        cells = [c.replace("\\\\", "\\") for c in row.split("\t") if c.startswith('{"')]
        documents = [
            each
            for each in map(json.loads, cells)
            if {"tasks", "status"} & set(each) and "kind" in each
        ]
        yield sorted(documents, key=lambda each: "status" in each)


def test_the_results_of_the_release_hold_and_their_forgeries_do_not(monkeypatch):
    monkeypatch.setattr(own_sample, "_MOST_DRAWS", 40)
    runs = list(released_runs())
    assert len({problem["kind"] for problem, _ in runs}) == 8
    for problem, answer in runs:
        assert verdict_on(problem, answer).cause is None
        inflated = forged(answer, "objective", lambda objective: 3 * abs(objective) + 1)
        assert not verdict_on(problem, inflated | {"bound": inflated["objective"]}).holds
