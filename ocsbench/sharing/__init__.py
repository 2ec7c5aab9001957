"""Cost-sharing schemes, and the Moulin mechanism that FairShare builds on them."""
