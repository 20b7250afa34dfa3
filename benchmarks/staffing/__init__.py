"""Speed of staffing and of ranking trainings."""
