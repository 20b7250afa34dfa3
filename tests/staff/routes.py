"""The least role for each route, by method and path, as tests/routes.txt lists it."""

from pathlib import Path

_LINES = (Path(__file__).parent.parent / "routes.txt").read_text().splitlines()
LEAST = {
    (method, path.replace("~", "/teams/{team_id}")): role
    for role, methods, path in (line.split() for line in _LINES if line and line[0] != "#")
    for method in methods.split(",")
}
