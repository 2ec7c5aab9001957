"""Facilities that each offer a set of commodities."""
