"""Spreadsheets into a team: previewed first, and then stored all or nothing."""
