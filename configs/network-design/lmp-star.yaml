# The ratio stays near 2, but the multiplier of the penalties is not preserved: see `lmp_ratio`.
problem: prize-collecting-steiner-tree
generator: {name: lmp-star, m: [5, 9, 17, 33, 65]}
algorithms: [pc-greedy, pc-reduction, pc-doubling]
