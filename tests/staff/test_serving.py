"""What keeps a request cheap changes no answer."""

from app import resources
from tests.world import visitor


def test_a_style_sheet_is_the_same_compressed_or_not_and_is_not_sent_twice(app):
    client, path = visitor(app), "/static/css/app.css"
    packed, plain = (client.get(path, headers={"Accept-Encoding": way}) for way in ("gzip", ""))
    assert [one.headers.get("content-encoding") for one in (packed, plain)] == ["gzip", None]
    assert (
        packed.content == plain.content == (resources.folder("static") / "css/app.css").read_bytes()
    )
    assert packed.headers["content-type"] == plain.headers["content-type"]
    assert client.get(path, headers={"If-None-Match": packed.headers["etag"]}).status_code == 304


def test_a_wrong_method_or_a_closing_slash_still_finds_its_route(owner):
    assert owner.api.put("/teams").status_code == 405
    assert owner.api.get("/teams/").url.path == "/api/v1/teams"
