problem: two-stage-steiner-forest
generator: {name: random-graph, n: 5}
algorithm: boosted-sampling
instances: 2
