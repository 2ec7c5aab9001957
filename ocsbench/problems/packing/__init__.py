"""Online fractional packing and covering (Liaghat 2015, Section 1.2)."""
