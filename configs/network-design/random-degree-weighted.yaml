problem: degree-bounded-weighted-steiner-tree
generator: {name: [random-graph, planar], n: [4, 8, 12]}
algorithms: [greedy, ga, fewest-edges]
instances: 10
