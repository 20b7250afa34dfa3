"""People, and the columns that name and describe them."""
