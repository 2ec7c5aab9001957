problem: two-stage-facility-location
generator: {name: euclidean, n: 4, size: 2, demand: independent, sigma: [1.5, 3]}
algorithms: [boosted-sampling, ind-boost, buy-nothing, buy-all]
instances: 2
