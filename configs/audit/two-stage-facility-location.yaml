problem: two-stage-facility-location
generator: {name: euclidean, n: 5}
algorithm: boosted-sampling
instances: 2
