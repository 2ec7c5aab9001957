problem: degree-bounded-steiner-forest
generator: {name: [random-graph, planar], n: [2, 4, 6]}
algorithms: [ga, fewest-edges]
instances: 10
