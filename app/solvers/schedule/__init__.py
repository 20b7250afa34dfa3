"""Scheduling the trainings of a plan."""
