"""Rosters. `judge` and what it imports need no OR-Tools, so the web process can call it."""
