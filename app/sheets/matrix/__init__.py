"""Skill matrices."""
