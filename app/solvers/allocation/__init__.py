"""Who goes where, once demand is known (Campbell, 2011, stage 2)."""
