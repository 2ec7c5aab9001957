"""Metrics and graphs, with distances computed on demand."""
