"""Cross-training: against the printed CODEMI, on the given cases, and as teams grow."""
