"""Sequences of fares and of candidates."""
