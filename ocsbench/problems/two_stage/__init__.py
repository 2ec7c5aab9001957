"""Two-stage stochastic problems and rent-or-buy (Pál 2005, Chapters 4 and 5)."""
