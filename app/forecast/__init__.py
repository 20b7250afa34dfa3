"""Demand learned from history or typed in, as people per task and dated period."""
