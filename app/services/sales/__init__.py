"""A stored team, as Staffing, Expected sales and Next training see it."""
