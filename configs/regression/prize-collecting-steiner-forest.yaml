problem: prize-collecting-steiner-forest
generator: {name: random-graph, n: 5, weighted: [edges, nodes]}
algorithms: [pc-greedy, pc-reduction]
instances: 2
repeats: 2
