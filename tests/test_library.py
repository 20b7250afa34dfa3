"""`import skillmix`"""

import re
from pathlib import Path

import pytest

import skillmix

PAGE = Path(__file__).parent.parent / "docs" / "python.md"


def test_the_documented_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL)), names)
    assert names["saturday"]["expected"] == pytest.approx(90, rel=0.05)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: skillmix.solve([]), "is a JSON object"),
        (lambda: skillmix.read("sheet", PAGE), "kind: Choose one of: matrix"),
        (lambda: skillmix.read("matrix", PAGE.with_name("none.csv")), "none.csv cannot be read"),
        (lambda: skillmix.read("matrix", PAGE, colour="red"), "colour: There is no such field"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(skillmix.Invalid, match=cause):
        call()
