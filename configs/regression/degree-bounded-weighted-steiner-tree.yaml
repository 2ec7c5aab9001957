problem: degree-bounded-weighted-steiner-tree
generator: [ladder, random-graph]
algorithms: [greedy, ga, fewest-edges]
instances: 2
repeats: 2
