problem: degree-bounded-group-steiner-tree
generator: [{name: group-star, mode: [adaptive, oblivious]}, grid]
algorithms: [ga, fewest-edges]
instances: 2
repeats: 2
