"""Algorithms that open facilities."""
