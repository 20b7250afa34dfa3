import os
from contextlib import closing

import pytest

from tests.operations import outside_postgres
from tests.operations.installation import Installation


@pytest.fixture
def site(tmp_path, database):
    """An installation on the tests' database, so that `owner` and `team` exist in it."""
    with closing(Installation(tmp_path, database_url=database.url)) as installation:
        yield installation


@pytest.fixture
def embedded_site(tmp_path):
    folder = tmp_path / "embedded"
    folder.mkdir()
    with closing(Installation(folder, data_dir=folder / "my data")) as installation:
        yield installation


@pytest.fixture(scope="module")
def outside():
    programs = outside_postgres.system_programs()
    if programs is None:
        missing = pytest.fail if os.environ.get("SKILLMIX_REQUIRE_POSTGRES") else pytest.skip
        missing("Debian's postgresql package is not installed, so this test did not run.")
    with outside_postgres.running(programs) as server:
        yield server


@pytest.fixture
def outside_site(tmp_path, outside):
    with closing(Installation(tmp_path, database_url=outside.new_database())) as installation:
        yield installation
