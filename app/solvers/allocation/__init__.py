"""Today's plans, for one period or a day of intervals, on top of `recourse`."""
