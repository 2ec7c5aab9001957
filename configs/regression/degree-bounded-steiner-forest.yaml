problem: degree-bounded-steiner-forest
generator: [{name: tournament, depth: 4, mode: [adaptive, oblivious]}, {name: planar, n: 4, b_high: 3}]
algorithms: [ga, fewest-edges]
instances: 2
repeats: 2
