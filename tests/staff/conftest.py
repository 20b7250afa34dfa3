import pytest

from tests.staff.ward import Ward


@pytest.fixture
def unrostered(team, person):
    return Ward(team, person)


@pytest.fixture
def ward(unrostered):
    return unrostered.publish()
