"""How many holders each of a stored team's tasks needs."""

from app.services.access import Access


def holders_needed(access: Access) -> dict[int, int]:
    """By task id. Empty while the team has not said how busy its tasks can get."""
    return {}
