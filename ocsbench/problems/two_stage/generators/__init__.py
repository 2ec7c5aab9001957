"""Random demand, the two hard instances, and files."""
