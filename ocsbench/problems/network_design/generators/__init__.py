"""Random networks, files and the hard instances."""
