"""Who goes where in one shift of one day."""
