"""The best staff mix: exact tables where they fit, cuts on a sample where they do not."""
