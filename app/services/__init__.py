"""Use cases: authorise, change and audit, in one transaction."""
