"""The least role for each route, by method and path, as the tables in tests/ list it."""

from pathlib import Path

_LINES = [
    line
    for file in Path(__file__).parent.parent.glob("routes*.txt")
    for line in file.read_text().splitlines()
]
LEAST = {
    (method, path.replace("~", "/teams/{team_id}")): role
    for role, methods, path in (line.split() for line in _LINES if line and line[0] != "#")
    for method in methods.split(",")
}
