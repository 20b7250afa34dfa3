"""The examples of docs/api.md, against a real server and worker."""

import re
from pathlib import Path

EXAMPLES = re.findall(
    r"```python\n(.*?)```", (Path(__file__).parents[2] / "docs" / "api.md").read_text(), re.DOTALL
)


def test_the_api_examples_run(server, owner, monkeypatch):
    monkeypatch.setenv("URL", server[0])
    monkeypatch.setenv("TOKEN", owner.token)
    names = {}
    exec("\n".join(EXAMPLES), names)
    assert names["run"]["state"] == "done"
