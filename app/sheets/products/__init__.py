"""Products and their times."""
