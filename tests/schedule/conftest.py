import pytest


@pytest.fixture
def today(team):
    with team.access() as access:
        return access.team.today
