"""Online stochastic generalised assignment (Liaghat 2015, Section 2.1)."""
