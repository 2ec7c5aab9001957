problem: online-steiner-tree
generator: {name: [random-graph, planar], n: [5, 10, 20, 40]}
algorithms: [greedy, berman-coulston]
instances: 10
