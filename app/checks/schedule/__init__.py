"""The checker of training schedules."""
