"""What each possible training adds to expected sales, and the best set for a budget."""
