problem: prize-collecting-steiner-forest
generator: {name: [random-graph, planar], n: [2, 4, 6], weighted: [edges, nodes]}
algorithms: [pc-greedy, pc-reduction]
instances: 10
repeats: 3
