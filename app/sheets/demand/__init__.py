"""Demand history."""
