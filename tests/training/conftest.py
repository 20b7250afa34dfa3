import pytest


@pytest.fixture
def shop():
    """Four people of 10 hours and one away, so 30 hours of work: each task needs three holders."""
    return {
        "kind": "training",
        "tasks": [{"name": "Cut", "training_cost": 2}, {"name": "Sew"}],
        "products": [
            {"name": "Panels", "hours": {"Cut": 1}, "max_share": 0.6},
            {"name": "Seams", "hours": {"Sew": 1}, "max_share": 0.6},
        ],
        "workers": [
            {"name": "Ana", "hours": 10, "skills": {"Cut": 1}},
            {"name": "Ben", "hours": 10, "skills": {"Cut": 1}},
            {"name": "Cho", "hours": 10, "skills": {"Sew": 1}},
            {"name": "Dev", "hours": 10, "skills": {"Sew": 1}},
        ],
        "absences": 1,
    }
