"""Skillmix from Python, with no database or server. See docs/python.md."""

from app.library import CheckFailed, Invalid, Refusal, Verdict, check, forecast, read, solve

__all__ = ["CheckFailed", "Invalid", "Refusal", "Verdict", "check", "forecast", "read", "solve"]
