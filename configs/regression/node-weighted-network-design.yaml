problem: node-weighted-network-design
generator: {name: planar, n: 3, points: 30, demand: [pair, point-to-point, t-join]}
algorithms: [greedy, disk-painting, disk-painting-minor-free]
instances: 2
repeats: 2
