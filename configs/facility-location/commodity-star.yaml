# Castenow et al. 2020, Theorem 3.26, promises O(log n) here. The ratio is n/2.
problem: multicommodity-facility-location
generator: {name: commodity-star, leaves: [4, 8, 16, 32, 64, 128, 256]}
algorithm: pd-omflp
