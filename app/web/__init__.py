"""HTML routes, a file per page."""
