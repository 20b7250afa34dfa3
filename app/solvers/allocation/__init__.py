"""Whole people to tasks: LP prices narrow the choice, CP-SAT proves it, then ties go home."""
