"""Statistics, tables and plots, from the rows alone."""
