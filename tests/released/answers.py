"""Every address that can be read in an installation, found from the routes and the stored rows."""

import re
from itertools import product

from fastapi.routing import iter_route_contexts
from sqlalchemy import text

TABLES = {
    "worker_id": "workers",
    "task_id": "tasks",
    "product_id": "products",
    "roster_id": "rosters",
    "run_id": "runs",
    "tour_id": "tours",
    "group_id": "added_groups",
    "upload_id": "uploads",
    "rule_id": "roster_rules",
    "worker_group_id": "worker_groups",
    "crew_id": "crews",
    "training_id": "training_records",
}
EACH_ROW = ("roster_id", "run_id")
"""Of the other tables, the first two rows stand for all."""


def routes(app):
    return sorted(
        f"{method} {route.path}"
        for route in iter_route_contexts(app.routes)
        for method in getattr(route, "methods", None) or ()
        if method != "HEAD"
    )


def addresses(app, database, team_id):
    """Pairs of a GET route that is about this team, and an address of it."""
    values = {"team_id": [team_id], "kind": ["matrix"]}
    with database.transaction() as db:
        for name, table in TABLES.items():
            if db.scalar(text(f"SELECT to_regclass('{table}')")):
                query = text(f"SELECT id FROM {table} WHERE team_id = {team_id} ORDER BY id")
                values[name] = db.scalars(query).all()[: None if name in EACH_ROW else 2]
    for method, path in map(str.split, routes(app)):
        names = re.findall(r"{(\w+)}", path)
        if method == "GET" and {"team_id", "run_id"} & set(names):
            for chosen in product(*(values.get(name, []) for name in names)):
                yield path, path.format(**dict(zip(names, chosen, strict=True)))


def json_answers(app, owner, team_ids):
    """What the API says, by address."""
    wanted = [f"/api/v1/{path}" for path in ("me", "me/tokens", "users", "teams", "runs")]
    wanted += [a for key in team_ids for _, a in addresses(app, owner.database, key)]
    answers = {
        address: owner.api.get(f"http://testserver{address}")
        for address in wanted
        if address.startswith("/api/") and not address.endswith(("/report", "/template"))
    }
    return {
        address: answer.json()
        for address, answer in answers.items()
        if answer.is_success and answer.headers["content-type"] == "application/json"
    }
