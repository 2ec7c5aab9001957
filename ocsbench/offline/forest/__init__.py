"""Joining pairs of nodes by edges that are bought, and perhaps by others that are rented."""
