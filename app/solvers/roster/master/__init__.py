"""The master problem: a mix of lines for each person, held against every need."""
