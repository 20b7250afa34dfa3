"""A module per page, each defining `router`."""
