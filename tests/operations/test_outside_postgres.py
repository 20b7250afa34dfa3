from contextlib import closing

from app.config import Settings
from app.db.migrate import migrate
from app.db.session import Database
from app.main import create_app
from app.services import runs
from tests.world import Person, Team


def test_any_name_works_whatever_the_encoding_and_date_style(outside):
    with closing(Database(outside.new_database())) as database:
        migrate(database)
        owner = Person(create_app(Settings(), database), database, "ann@example.org")
        team = Team(owner, "Küche").fill(
            {"Zoë": {"切削": 3}, "Ben": {"切削": 3}}, {"Tür": ({"切削": 1}, 1)}
        )
        team.ask("stress-test")
        with team.access() as access:
            found = runs.latest(access, "stress-test", answered=True)
            assert found.result["holders"][0]["task"] == "切削"
