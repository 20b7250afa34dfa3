"""A plain checker per kind of problem. None shares logic with the solver that it checks."""
