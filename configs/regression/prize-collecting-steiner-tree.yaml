problem: prize-collecting-steiner-tree
generator: [lmp-star, planar]
algorithms: [pc-greedy, pc-reduction, pc-doubling]
instances: 2
repeats: 2
