"""What a single cell says: a name, number, date, mark or known word."""
