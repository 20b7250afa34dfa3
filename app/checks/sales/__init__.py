"""The checkers of expected sales, staffing and the next training."""
