problem: two-stage-steiner-tree
generator: {name: random-graph, n: 5}
algorithm: boosted-sampling
instances: 2
