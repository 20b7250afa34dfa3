import pytest

from tests.amendments.ward import Ward


@pytest.fixture
def ward(owner):
    return Ward(owner)
