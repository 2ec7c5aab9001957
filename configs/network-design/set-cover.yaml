# One set would do, yet every algorithm buys `bits` of them, or H(bits) against coins.
problem: node-weighted-steiner-tree
generator: {name: set-cover, bits: [2, 4, 6, 8], mode: [adaptive, oblivious]}
algorithms: [greedy, disk-painting, disk-painting-minor-free, dual-averaging]
instances: 20
repeats: 3
