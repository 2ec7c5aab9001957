"""The magician and its rivals."""
