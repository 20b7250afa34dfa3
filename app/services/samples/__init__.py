"""Three made-up teams, dated around today, to look around in."""
