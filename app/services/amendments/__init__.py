"""Changes to published rosters: judging one, making it, and undoing it."""
