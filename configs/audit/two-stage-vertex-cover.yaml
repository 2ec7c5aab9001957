problem: two-stage-vertex-cover
generator: {name: random-graph, n: 5}
algorithm: boosted-sampling
instances: 2
