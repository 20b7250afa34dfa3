"""A team's shifts and demand. `planning` is the way in for rosters, staffing and today."""
