problem: degree-bounded-group-steiner-tree
generator: {name: [random-graph, planar], n: [4, 8, 12]}
algorithms: [ga, fewest-edges]
instances: 10
