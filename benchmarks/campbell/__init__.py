"""Table 1 of Campbell (2011): 256 problems, our measures beside his."""
