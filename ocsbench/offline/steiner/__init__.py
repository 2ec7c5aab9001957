"""Steiner trees whose terminals may be left out for a penalty."""
