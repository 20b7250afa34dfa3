"""Cover and Training for a stored team."""
