"""Online facility location with one commodity and with many (Castenow et al. 2020)."""
