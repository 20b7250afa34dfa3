"""A Skillmix installation made of real processes, all on loopback."""

import os
import re
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import httpx
import psutil

ROOT = Path(__file__).parent.parent.parent
QUICK_TO_NOTICE = {"SKILLMIX_HEARTBEAT_SECONDS": "0.3", "SKILLMIX_STALLED_AFTER_SECONDS": "3"}


def eventually(probe, seconds=120):
    """The first answer of `probe` that is true."""
    deadline = time.monotonic() + seconds
    while not (answer := probe()):
        assert time.monotonic() < deadline, "It did not happen."
        time.sleep(0.15)
    return answer


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


class Started:
    """A command that keeps running."""

    def __init__(self, arguments, environment, log):
        self.log = log
        with log.open("w") as output:
            self.process = psutil.Popen(
                [sys.executable, "-m", "app", *arguments],
                env=environment,
                cwd=ROOT,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )

    @property
    def output(self):
        return self.log.read_text()

    def says(self, pattern):
        def found():
            assert self.process.poll() is None, self.output
            return re.search(pattern, self.output)

        return eventually(found)

    @property
    def address(self):
        return self.says(r"is at (http://127\.0\.0\.1:\d+) ")[1]

    def family(self):
        return [self.process, *self.process.children(recursive=True)]

    def press_ctrl_c(self):
        os.killpg(self.process.pid, signal.SIGINT)
        return self.process.wait(60)

    def end(self):
        if self.process.poll() is None:
            for member in self.family():
                with suppress(psutil.NoSuchProcess):
                    member.kill()
            self.process.wait()


class Installation:
    def __init__(self, folder, **settings):
        self.folder, self.started, self.clients = folder, [], []
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("SKILLMIX_")}
        self.environment = inherited | QUICK_TO_NOTICE
        self.set(**settings)

    def set(self, **settings):
        self.environment |= {f"SKILLMIX_{k.upper()}": str(v) for k, v in settings.items()}

    def run(self, *arguments, typed=""):
        command = [sys.executable, "-m", "app", *map(str, arguments)]
        options = {"env": self.environment, "cwd": ROOT, "capture_output": True, "text": True}
        return subprocess.run(command, input=typed, **options)

    def start(self, *arguments):
        log = self.folder / f"{arguments[0]}-{len(self.started)}.log"
        self.started.append(Started(arguments, self.environment, log))
        return self.started[-1]

    def serve(self, workers=0):
        return self.start("serve", "--port", "0", "--workers", str(workers))

    def api(self, server, token):
        headers = {"Authorization": f"Bearer {token}"}
        base = f"{server.address}/api/v1"
        self.clients.append(
            httpx.Client(base_url=base, headers=headers, timeout=60, trust_env=False)
        )
        return self.clients[-1]

    def close(self):
        for client in self.clients:
            client.close()
        for started in self.started:
            started.end()
            print(started.log.name, started.output[-1500:], sep="\n")  # shown if the test failed


def new_token(site):
    site.run("user", "add", "ann@example.org", "--password-stdin", typed="correct horse battery")
    made = site.run("token", "add", "ann@example.org")
    assert made.returncode == 0, made.stderr
    return made.stdout.strip()


def submit(api, document):
    answer = api.post("/runs", json=document)
    assert answer.status_code == 202, answer.text
    return f"/runs/{answer.json()['id']}"


def reaches(api, run, *states):
    """The run, once it is in one of the states."""
    return eventually(lambda: (now := api.get(run).json()).get("state") in states and now)


def ended(api, run):
    return reaches(api, run, "done", "failed", "cancelled")


def solver_of(worker):
    """The worker's solver process: the child of its template process."""
    (solver,) = [solver for child in worker.children() for solver in child.children()]
    return solver
