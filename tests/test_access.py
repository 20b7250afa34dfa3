"""Every route against every role. A new route fails here until routes.txt lists it."""

from pathlib import Path

from fastapi.routing import iter_route_contexts

from tests.furnished import furnish
from tests.world import visitor

RANKS = ["anyone", "account", "viewer", "planner", "owner"]
LINES = [
    line
    for file in Path(__file__).parent.glob("routes*.txt")
    for line in file.read_text().splitlines()
]
LEAST = {
    (method, path.replace("~", "/teams/{team_id}")): role
    for role, methods, path in (line.split() for line in LINES if line and line[0] != "#")
    for method in methods.split(",")
}


def test_the_table_lists_every_route(app):
    served = {
        (method, route.path)
        for route in iter_route_contexts(app.routes)
        for method in getattr(route, "methods", None) or ()
        if method != "HEAD"
    }
    assert served == set(LEAST)


def refusal(least, standing):
    """The status that must come back, or None where the route is open to them."""
    if least == "anyone":
        return None
    if standing == "anyone":
        return 401
    if least == "admin":
        return None if standing == "admin" else 403
    if RANKS.index("account" if standing == "admin" else standing) >= RANKS.index(least):
        return None
    return 404 if standing in ("account", "admin") else 403


def harm(route):
    """Reading first and deleting last, so that each request finds its row."""
    method, path = route
    ends_all = path.endswith(("settings/delete", "{team_id}")) and method != "PATCH"
    removes = method == "DELETE" or path.endswith(("delete", "erase", "remove"))
    return method != "GET", path == "/sign-out", ends_all, removes, path


def test_each_route_admits_its_roles_and_no_others(app, team, owner, planner, viewer, person):
    values = furnish(team)
    spare = team.add_member(person("spare"), "viewer")
    members = owner.api.get(f"{team.url}/members").json()["items"]
    values |= {"member_id": members[-1]["id"], "user_id": spare.id}
    values |= {"secret": "unknown", "token_id": 10**9, "session_id": 10**9}
    people = {
        "account": person("outsider"),
        "admin": person("admin", is_admin=True),
        "viewer": viewer,
        "planner": planner,
        "owner": owner,
    }
    stranger, faults = visitor(app), []

    def status(standing, method, path):
        address, caller = path.format(**values), people.get(standing)
        if path.startswith("/api/"):
            client = caller.api if caller else stranger
            return client.request(method, f"http://testserver{address}", json={}).status_code
        client = caller.web if caller else stranger
        answer = client.request(method, address, follow_redirects=False)
        to_sign_in = answer.headers.get("location", "").startswith("/sign-in")
        return 401 if to_sign_in and not (caller and path == "/sign-out") else answer.status_code

    for method, path in sorted(LEAST, key=harm):
        least = LEAST[method, path]
        for standing in ("anyone", *people):
            expected = refusal(least, standing)
            if expected and (got := status(standing, method, path)) != expected:
                faults.append(f"{standing}: {method} {path} gave {got}, not {expected}")
        if path == "/api/v1/teams/{team_id}" and method == "DELETE":
            continue  # the page that deletes the team is still to be tried
        got = status(least, method, path)
        must_open = method == "GET" and least != "anyone" and not path.endswith("/why")
        if got in (401, 403) or got >= 500 or (must_open and got >= 400):
            faults.append(f"{least}: {method} {path} gave {got}")
    assert not faults, "\n".join(faults)
