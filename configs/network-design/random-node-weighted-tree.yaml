problem: node-weighted-steiner-tree
generator: {name: [random-graph, planar], n: [5, 10, 20]}
algorithms: [greedy, disk-painting, disk-painting-minor-free, dual-averaging]
instances: 10
repeats: 3
