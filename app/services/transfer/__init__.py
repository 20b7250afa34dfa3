"""A whole team as one JSON document: a module per area, each with `Data`, `dump` and `load`."""
