"""A module per resource, each defining `router`."""
