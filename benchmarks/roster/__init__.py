"""Rosters: quality, bound, time and memory, and the written-out model as the baseline."""
