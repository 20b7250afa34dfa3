import pytest

from tests.crews.shop import Shop


@pytest.fixture
def shop(owner):
    return Shop(owner)


@pytest.fixture
def one_crew(owner):
    """The same people, as a team without crews."""
    return Shop(owner, crews={})
