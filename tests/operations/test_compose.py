"""The compose file's commands and health checks, run without Docker."""

import subprocess
import sys
from urllib.parse import urlsplit

import yaml

from tests.operations.installation import ROOT, eventually

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def test_password_has_no_default():
    assert SERVICES["postgres"]["environment"]["POSTGRES_PASSWORD"].startswith(
        "${POSTGRES_PASSWORD:?"
    )


def test_web_and_worker_become_healthy(outside_site, tmp_path):
    site = outside_site
    url = site.environment["SKILLMIX_DATABASE_URL"]
    site.environment["PGPASSWORD"] = password = urlsplit(url).password
    site.set(database_url=url.replace(f":{password}", ""))
    local = {"0.0.0.0": "127.0.0.1", "/tmp/alive": str(tmp_path / "alive")}

    def natively(words):
        for inside, here in local.items():
            words = [word.replace(inside, here) for word in words]
        return words[1:]

    def worker_is_healthy():
        check = natively(SERVICES["worker"]["healthcheck"]["test"])
        return subprocess.run(["sh", "-c", *check], capture_output=True).returncode == 0

    assert not worker_is_healthy()
    site.start(*natively(SERVICES["worker"]["command"]))
    web = site.start(*natively(SERVICES["web"]["command"]), "--port", "0")
    local["http://127.0.0.1:8000"] = web.address
    check = natively(SERVICES["web"]["healthcheck"]["test"])[1:]
    subprocess.run([sys.executable, *check], env={"no_proxy": "*"}, check=True)
    eventually(worker_is_healthy)
