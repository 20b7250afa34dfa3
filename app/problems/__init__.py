"""Problem documents, their results, and a solver-free checker for each kind."""
