"""The problem families. Each has a folder, and none imports another."""
