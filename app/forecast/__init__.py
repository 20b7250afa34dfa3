"""Demand history in, distributions and scenarios out."""
