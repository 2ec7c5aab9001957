"""Instances of the selection problems."""
