"""What the team's people see and ask for themselves, and the manager's answers."""
