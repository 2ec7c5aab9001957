problem: node-weighted-steiner-tree
generator: [{name: set-cover, mode: [adaptive, oblivious]}, {name: hub, k: 40}, {name: planar, n: 10}]
algorithms: [greedy, {name: disk-painting, clip: [false, true]}, disk-painting-minor-free, dual-averaging]
instances: 2
repeats: 2
