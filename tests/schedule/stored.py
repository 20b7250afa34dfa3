"""Small steps on a stored team."""


def skill_url(team, person, task):
    return f"{team.url}/skills/{team.workers[person]}/{team.tasks[task]}"


def set_skill(team, person, task, level, expires_on=None):
    fields = {"level": level, "expires_on": expires_on and str(expires_on)}
    team.owner.api.put(skill_url(team, person, task), json=fields).raise_for_status()


def expiry(team, person, task):
    return team.owner.api.get(skill_url(team, person, task)).json()["expires_on"]


def learned(team, task, **fields):
    return team.owner.api.patch(f"{team.url}/learning/{team.tasks[task]}", json=fields)


def sign(team, person, task, training=None, **signature):
    done = {"trainings": [{"worker": person, "task": task} | (training or {})]} | signature
    return team.owner.api.post(f"{team.url}/trainings/done", json=done)


def trainings(team, **query):
    return team.owner.api.get(f"{team.url}/trainings", params=query).json()["items"]


def join(team, **crews):
    for person, crew in crews.items():
        url = f"{team.url}/workers/{team.workers[person]}"
        team.owner.api.patch(url, json={"crew": crew}).raise_for_status()
