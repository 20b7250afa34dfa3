"""Rosters, and the stored tours, rules, leave and requests that they are made from."""
