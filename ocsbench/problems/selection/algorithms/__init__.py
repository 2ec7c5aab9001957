"""Rules for accepting customers."""
