"""A whole team as one JSON document: a module per area, each with a model, `dump` and `load`."""
