problem: prize-collecting-steiner-tree
generator: {name: [random-graph, planar], n: [5, 10, 20]}
algorithms: [pc-greedy, pc-reduction, pc-doubling]
instances: 10
