"""Instances of the facility location problems."""
