"""The headings by which an exported skill matrix is known when it is imported again."""

MATRIX_CORNER = "Person ↓ Task →"
CREW_HEADING = "Crew ↓"
PRIMARY_HEADING = "Primary task"
PRODUCTIVITY_HEADING = "{task} (productivity)"
EXPIRY_HEADING = "{task} (expires)"
