# No algorithm beats 1 + depth/2 against the adaptive adversary, or 1 + depth/4 against coins.
problem: online-steiner-tree
generator: {name: diamond, depth: [1, 2, 3, 4, 5, 6], mode: [adaptive, oblivious]}
algorithms: [greedy, berman-coulston]
instances: 20
