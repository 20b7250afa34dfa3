"""Skillmix: cross-training, staffing, rosters and allocation for multi-skilled teams."""
