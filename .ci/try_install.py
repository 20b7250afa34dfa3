"""Install Skillmix into a clean environment outside the checkout, and do the main job with it.

Usage: try_install.py WHEEL_OR_GIT_URL
"""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path

import httpx

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"


def main(source: str) -> None:
    with tempfile.TemporaryDirectory(prefix="skillmix install ") as folder:
        os.chdir(folder)
        for name in [name for name in os.environ if name.startswith(("SKILLMIX_", "PYTHONPATH"))]:
            del os.environ[name]
        os.environ["SKILLMIX_DATA_DIR"] = f"{folder}/data"
        venv.create("venv", with_pip=True)
        pinned = ["--constraint", ROOT / "requirements.txt"]
        run("venv/bin/pip", "install", "--quiet", "--disable-pip-version-check", *pinned, source)
        command = ["venv/bin/skillmix", "serve", "--demo", "--port", "0"]
        environment = os.environ | {"SKILLMIX_LOG_FORMAT": "text"}
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, text=True, env=environment
        ) as server:
            try:
                use(re.findall(r"http://\S+", server.stdout.readline())[0])
            finally:
                server.send_signal(signal.SIGINT)
        assert server.returncode == 0
    print(f"{source} installs and works.")


def run(*command: object, typed: str = "") -> str:
    return subprocess.run(
        command, input=typed, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def use(address: str) -> None:
    account = ["try@example.org", "--admin", "--password-stdin"]
    run("venv/bin/skillmix", "user", "add", *account, typed=os.urandom(12).hex())
    token = run("venv/bin/skillmix", "token", "add", account[0]).strip()
    with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
        client.headers["Authorization"] = f"Bearer {token}"
        page = client.get("/sign-in").raise_for_status().text
        for asset in re.findall(r'"(/static/[^"#]+)', page):
            client.get(asset).raise_for_status()

        problem = json.loads((CASES / "training-translators.json").read_text())
        place = client.post("/api/v1/runs", json=problem).raise_for_status().headers["location"]
        deadline = time.monotonic() + 120
        while (state := client.get(place).json())["state"] in ("queued", "running"):
            assert time.monotonic() < deadline, state
            time.sleep(0.2)
        assert state["state"] == "done" and state["result"]["status"] == "optimal", state

        teams = client.get("/api/v1/teams").json()["items"]
        assert teams, "The sample teams are missing."
        report = client.get(f"/api/v1/teams/{teams[0]['id']}/skills/report?format=pdf")
        assert report.content.startswith(b"%PDF"), report.text


if __name__ == "__main__":
    main(sys.argv[1])
