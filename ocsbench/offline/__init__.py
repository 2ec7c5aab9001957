"""Cost structures: how to price a solution, and how to find the best."""
