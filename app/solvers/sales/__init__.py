"""Expected sales, staffing and the worth of a training (Easton)."""
