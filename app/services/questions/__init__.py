"""A module per question, each defining QUESTION."""
