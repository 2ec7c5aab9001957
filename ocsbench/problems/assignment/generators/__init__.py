"""Random markets, hard instances and files."""
