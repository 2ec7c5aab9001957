problem: online-steiner-forest
generator: {name: [random-graph, planar], n: [2, 4, 6]}
algorithms: [greedy, berman-coulston]
instances: 10
