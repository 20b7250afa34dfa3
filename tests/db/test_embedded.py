import os
import signal
import subprocess
import sys
import time

import psutil
import psycopg
import pytest

from app.db import embedded
from app.errors import Refusal

USER = """
import pathlib, sys
from app.db import embedded
with embedded.running(pathlib.Path(sys.argv[1])) as url:
    print(url, flush=True)
    sys.stdin.read()
"""


@pytest.fixture(scope="module")
def data_dir(tmp_path_factory):
    """Long, awkward, and below a folder that only its owner may enter."""
    parent = tmp_path_factory.mktemp("private")
    parent.chmod(0o700)
    return parent / ("it's a long, löng name " * 6) / "data"


def start_user(data_dir):
    command = [sys.executable, "-c", USER, data_dir]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def ask(url, sql):
    with psycopg.connect(url, autocommit=True) as connection:
        answer = connection.execute(sql)
        return answer.fetchone()[0] if answer.description else None


def postmaster(data_dir):
    return psutil.Process(int((data_dir / "postgres/postmaster.pid").read_text().split()[0]))


def test_data_survives_and_nothing_is_left_running_or_opened_up(data_dir):
    with embedded.running(data_dir) as url:
        ask(url, "CREATE TABLE kept AS SELECT 'Ö' AS letter")
        server = postmaster(data_dir)
        assert ask(url, "SHOW listen_addresses") == ""
    assert not server.is_running()
    with embedded.running(data_dir) as url:
        assert ask(url, "SELECT lower(letter) FROM kept") == "ö"
    assert data_dir.parent.parent.stat().st_mode & 0o777 == 0o700


def test_users_that_start_together_share_one_server_until_the_last_leaves(data_dir):
    users = [start_user(data_dir) for _ in range(3)]
    (url,) = {user.stdout.readline().strip() for user in users}
    server = postmaster(data_dir)
    for user in users:
        assert ask(url, "SELECT 1") == 1
        user.communicate()
    assert not server.is_running()


def test_server_stops_when_its_last_user_is_killed(data_dir):
    with start_user(data_dir) as user:
        user.stdout.readline()
        server = postmaster(data_dir)
        user.kill()
    server.wait(timeout=30)
    assert not (data_dir / "postgres/postmaster.pid").exists()


def test_killed_server_is_revived_at_the_same_address(data_dir):
    with embedded.running(data_dir) as url:
        assert not embedded.revive(data_dir)
        ask(url, "CREATE TABLE acknowledged AS SELECT 7 AS n")
        postmaster(data_dir).send_signal(signal.SIGKILL)
        assert any(embedded.revive(data_dir) or time.sleep(0.05) for _ in range(600))
        assert ask(url, "SELECT n FROM acknowledged") == 7


def test_stale_process_number_does_not_block_the_start(data_dir):
    with embedded.running(data_dir):
        pass
    (data_dir / "postgres/postmaster.pid").write_text(f"{os.getpid()}\n")
    with embedded.running(data_dir) as url:
        assert ask(url, "SELECT 1") == 1


def test_folder_of_another_major_version_is_left_untouched(tmp_path):
    (tmp_path / "postgres").mkdir()
    (tmp_path / "postgres/PG_VERSION").write_text("16\n")
    with pytest.raises(Refusal, match=r"Postgres 16.*skillmix backup"), embedded.running(tmp_path):
        pass
    assert [path.name for path in tmp_path.rglob("*")] == ["postgres", "PG_VERSION"]


def test_unusable_folder_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(Refusal, match="SKILLMIX_DATA_DIR"), embedded.running(tmp_path / "file"):
        pass
