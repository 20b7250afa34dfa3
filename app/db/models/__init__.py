"""The tables, a file per area."""
