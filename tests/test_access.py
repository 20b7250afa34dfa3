"""Every route against every role. A new route fails here until routes.txt lists it."""

from fastapi.routing import iter_route_contexts

from app.services.samples import adding as samples
from tests.furnished import furnish
from tests.staff.routes import LEAST
from tests.staff.ward import as_staff
from tests.world import visitor

NEED_MORE = ("/why", "/swaps", "/lessons", "/stand-ins")
"""To answer 200, these take a query or another kind of run."""
RANKS = ["anyone", "staff", "account", "viewer", "planner", "owner"]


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
    if least == "person":  # of the members, only the one who is staff is tied to a person
        return None if standing == "staff" else 404 if standing in ("account", "admin") else 403
    if RANKS.index("account" if standing == "admin" else standing) >= RANKS.index(least):
        return None
    return 404 if standing in ("account", "admin") else 403


def harm(route):
    """Reading first and deleting last, so that each request finds its row."""
    method, path = route
    ends_all = path.endswith(("settings/delete", "{team_id}")) and method != "PATCH"
    removes = method == "DELETE" or path.endswith(("delete", "erase", "remove"))
    return method != "GET", path == "/sign-out", ends_all, removes, path


def test_each_route_admits_its_roles_and_no_others(
    app, team, owner, planner, viewer, person, monkeypatch
):
    monkeypatch.setattr(samples, "add", lambda *_: [])  # slow, and tested on its own
    values = furnish(team) | {"staff_request_id": 10**9}
    staff = as_staff(team, "Ben", person("staff"))
    spare = team.add_member(person("spare"), "viewer")
    members = owner.api.get(f"{team.url}/members").json()["items"]
    values |= {"member_id": members[-1]["id"], "user_id": spare.id}
    values |= {"secret": "unknown", "token_id": 10**9, "session_id": 10**9}
    people = {
        "staff": staff,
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
        got = status("staff" if least == "person" else least, method, path)
        must_open = method == "GET" and least != "anyone" and not path.endswith(NEED_MORE)
        if got in (401, 403) or got >= 500 or (must_open and got >= 400):
            faults.append(f"{least}: {method} {path} gave {got}")
    assert not faults, "\n".join(faults)
