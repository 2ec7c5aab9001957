# Castenow et al. 2020, Corollary 2.2: the lower bounds in K and in n add up.
problem: multicommodity-facility-location
generator: {name: commodity-line, commodities: [16, 64], depth: [2, 3]}
algorithms: [pd-omflp, rand-omflp, per-commodity, always-large]
instances: 20
