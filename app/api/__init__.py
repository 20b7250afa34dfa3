"""JSON routes, a file per resource."""
