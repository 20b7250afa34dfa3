"""Who is at work or away on which day: rosters and leave."""
