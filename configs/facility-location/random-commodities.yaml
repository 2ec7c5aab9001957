# Castenow et al. 2020, Theorem 3.1, on random requests of up to three commodities.
problem: multicommodity-facility-location
generator: {name: euclidean, n: [10, 20], sites: 6, commodities: 8}
algorithms: [pd-omflp, rand-omflp, per-commodity, always-large]
instances: 10
