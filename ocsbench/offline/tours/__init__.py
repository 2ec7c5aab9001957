"""Servers that travel: their motion, and their best routes."""
