"""A program written against a release still fits: its routes, commands, settings and Python."""

import gzip
import json
from pathlib import Path

import pytest

from tests.released import answers, offers
from tests.released.schemas import Schemas

HERE = Path(__file__).parent


@pytest.fixture(params=sorted(HERE.glob("*/offers.json.gz")), ids=lambda path: path.parent.name)
def offered(request):
    return json.loads(gzip.decompress(request.param.read_bytes()))


def test_routes(offered, app):
    first = (HERE / "0.1" / "routes.txt").read_text().splitlines()
    assert {*first, *offered["routes"]} - set(answers.routes(app)) == set()


def test_settings(offered):
    now = json.loads(json.dumps(offers.settings()))
    assert {name: now[name] for name in offered["settings"]} == offered["settings"]


def breaks(old, new):
    for place, parameters in old.items():
        if place not in new:
            yield f"{place} is gone"
        elif parameters is not None:
            yield from (f"{place}: {why}" for why in offers.call_breaks(parameters, new[place]))


def test_commands(offered):
    assert list(breaks(offered["commands"], offers.command_lines())) == []


def test_python_names(offered):
    assert list(breaks(offered["python"], offers.python_names_at(offered["python"]))) == []


def test_what_the_api_takes_and_gives(offered, app):
    assert Schemas(offered["openapi"], app.openapi()).api_breaks() == []


def test_documents_and_results(offered):
    now = offers.kind_schemas()
    for kind, schemas in offered["kinds"].items():
        for part, old in schemas.items():
            new = now[kind][part]
            assert list(Schemas(old, new).breaks(old, new, kind, sent=part == "document")) == []


def test_a_break_is_noticed():
    assert list(offers.call_breaks(["a", "b=1", ":c=2"], ["b=2", "a", "d"])) == [
        "a has moved",
        "b has moved",
        "c is gone",
        "d is now needed",
    ]
    old = {"type": "object", "properties": {"a": {"enum": [1, 2]}, "b": {}}, "required": ["b"]}
    new = {"type": "object", "properties": {"a": {"enum": [1]}, "c": {}}, "required": ["c"]}
    assert len(list(Schemas(old, new).breaks(old, new, "", sent=True))) == 3
