"""Install Skillmix into a clean environment outside the checkout, and do the main job with it.

Each dependency is the lowest version that pyproject.toml admits; the tests run on the pinned ones.

Usage: try_install.py WHEEL_OR_GIT_URL
"""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import tomllib
import venv
from pathlib import Path

import httpx

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
PAGES = ("", "/skills", "/cover", "/demand", "/roster", "/today", "/settings/history")


def main(source: str) -> None:
    with tempfile.TemporaryDirectory(prefix="skillmix install ") as folder:
        os.chdir(folder)
        for name in [name for name in os.environ if name.startswith(("SKILLMIX_", "PYTHONPATH"))]:
            del os.environ[name]
        os.environ["SKILLMIX_DATA_DIR"] = f"{folder}/data"
        venv.create("venv")
        Path("lowest.txt").write_text("\n".join(lowest_versions()))
        pip = [sys.executable, "-m", "pip", "--python", "venv/bin/python", "install", "--quiet"]
        run(*pip, "--disable-pip-version-check", "--constraint", "lowest.txt", source)
        lend_compiled_loops(next(Path("venv").glob("lib/*/site-packages")))
        assert "serve" in run("venv/bin/skillmix", "--help")
        run("venv/bin/python", "-c", "from skillmix import check, forecast, read, solve")
        command = ["venv/bin/skillmix", "serve", "--demo", "--port", "0"]
        environment = os.environ | {"SKILLMIX_LOG_FORMAT": "quiet"}
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=environment
        ) as server:
            try:
                use(re.findall(r"http://\S+", server.stdout.readline())[0])
            finally:
                server.send_signal(signal.SIGINT)
        assert server.returncode == 0
    print(f"{source} installs and works.")


def lowest_versions() -> list[str]:
    stated = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    bounds = (re.match(r"([\w-]+)(?:\[.*])?>=([\d.]+)", line) for line in stated)
    return [f"{found[1]}=={found[2]}" for found in bounds if found]


def lend_compiled_loops(packages: Path) -> None:
    """This saves a minute. Numba takes them only for the same source and its own version."""
    for compiled in ROOT.glob("app/**/__pycache__/*.nb[ic]"):
        target = packages / compiled.relative_to(ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(compiled, target)


def run(*command: object, typed: str = "") -> str:
    return subprocess.run(
        command, input=typed, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def use(address: str) -> None:
    email, password = "try@example.org", os.urandom(12).hex()
    run("venv/bin/skillmix", "user", "add", email, "--admin", "--password-stdin", typed=password)
    token = run("venv/bin/skillmix", "token", "add", email).strip()
    with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
        client.headers["Authorization"] = f"Bearer {token}"
        page = client.get("/sign-in").raise_for_status().text
        for asset in [*re.findall(r'"(/static/[^"#]+)', page), "/openapi.json", "/metrics"]:
            client.get(asset).raise_for_status()

        for case in ("training-translators", "roster-campbell-figure-3"):
            problem = json.loads((CASES / f"{case}.json").read_text())
            place = client.post("/api/v1/runs", json=problem).raise_for_status().headers["location"]
            deadline = time.monotonic() + 120
            while (state := client.get(place).json())["state"] in ("queued", "running"):
                assert time.monotonic() < deadline, state
                time.sleep(0.2)
            assert state["state"] == "done" and state["result"]["status"] == "optimal", state

        teams = client.get("/api/v1/teams").json()["items"]
        assert teams, "The sample teams are missing."
        team = f"/teams/{teams[0]['id']}"
        report = client.get(f"/api/v1{team}/skills/report?format=pdf")
        assert report.content.startswith(b"%PDF"), report.text
        workbook = client.get(f"/api/v1{team}/skills/report?format=xlsx").content
        sent = client.post(f"/api/v1{team}/imports/matrix", files={"file": ("m.xlsx", workbook)})
        sent.raise_for_status()
        person = client.get(f"/api/v1{team}/workers").json()["items"][0]["id"]
        feed = client.post(f"/api/v1{team}/workers/{person}/calendar-link").json()["url"]
        assert "BEGIN:VCALENDAR" in client.get(feed).text

        typed = {"email": email, "password": password}
        client.post("/sign-in", data=typed | {"csrf_token": client.cookies["skillmix_csrf"]})
        for path in PAGES:
            shown = client.get(team + path, follow_redirects=True).raise_for_status()
            assert shown.url.path.startswith(team), shown.url


if __name__ == "__main__":
    main(sys.argv[1])
