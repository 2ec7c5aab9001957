problem: node-weighted-network-design
generator: {name: [random-graph, planar], n: 3, points: 30, demand: [pair, point-to-point, t-join]}
algorithms: [greedy, disk-painting, disk-painting-minor-free]
instances: 10
repeats: 3
