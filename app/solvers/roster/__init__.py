"""Who works when, under uncertain demand (Campbell, 2011, stage 1)."""
