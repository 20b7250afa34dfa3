"""A made-up shop of two crews, in which only crew A can run the laser."""

import html
import re

from tests.world import Team, solve_queued

LEVELS = {
    "Ana": {"Laser": 4, "Press": 3},
    "Ben": {"Laser": 3, "Press": 3},
    "Cho": {"Laser": 3, "Press": 3},
    "Dev": {"Laser": 3, "Press": 3},
    "Eli": {"Press": 4},
    "Fay": {"Press": 3},
    "Gus": {"Press": 3},
    "Hal": {"Press": 3},
}
CREWS = {"A": ["Ana", "Ben", "Cho", "Dev"], "B": ["Eli", "Fay", "Gus", "Hal"]}
LIGHT = {"workload": 300, "shares": {"Laser": 0.5, "Press": 1}}
"""One holder at work can do a crew's half of either task."""


class Shop(Team):
    def __init__(self, owner, levels=LEVELS, crews=CREWS):
        super().__init__(owner, "Shop")
        self.fill(levels)
        for crew, names in crews.items():
            for name in names:
                self.send("patch", f"workers/{self.workers[name]}", crew=crew)

    def send(self, method, path, /, **body):
        answer = self.owner.api.request(method, f"{self.url}/{path}", json=body)
        assert answer.is_success, answer.text
        return answer.json() if answer.content else None

    def get(self, path):
        return self.owner.api.get(f"{self.url}/{path}").json()

    def refusal(self, kind, **options):
        answer = self.owner.api.post(f"{self.url}/runs", json={"kind": kind, **options})
        assert answer.status_code == 422, answer.text
        return answer.json()["detail"]

    def problem(self, run):
        return self.owner.api.get(f"/runs/{run['id']}/problem").json()

    def set_skill(self, name, task, **cell):
        self.send("put", f"skills/{self.workers[name]}/{self.tasks[task]}", **cell)

    def work_shifts(self, *names):
        hours = ("06:00", "14:00", "22:00", "06:00")
        listed = [{"name": n, "start": hours[i], "end": hours[i + 1]} for i, n in enumerate(names)]
        self.send("put", "shifts", shifts=listed)

    def page(self, path):
        return text_of(self.owner.web.get(f"{self.url}/{path}".rstrip("/")))

    def submit(self, path, /, **form):
        """Send a form, solve what it started, and read the page that it leads to."""
        answer = self.owner.web.post(f"{self.url}/{path}", data=form)
        if answer.status_code != 200:
            return text_of(answer, 422)
        solve_queued(self.owner.database)
        return text_of(self.owner.web.get(answer.url))


def text_of(answer, status=200):
    assert answer.status_code == status, answer.text
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", answer.text)).split())


def trained(run):
    return sorted((each["worker"], each["task"]) for each in run["result"]["train"])
