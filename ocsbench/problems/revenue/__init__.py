"""Revenue management and the secretary problem under partly shuffled arrivals (Hwang 2016)."""
