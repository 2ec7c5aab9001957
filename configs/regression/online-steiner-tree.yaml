problem: online-steiner-tree
generator: [{name: diamond, mode: [adaptive, oblivious]}, planar]
algorithms: [greedy, berman-coulston]
instances: 2
repeats: 2
