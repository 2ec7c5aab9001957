problem: fractional-packing
generator: [{name: harmonic, prefix: all}, {name: binary-tree, levels: all}, {name: random-sparse, rho: 4}]
algorithms: [primal-dual, greedy]
instances: 3
