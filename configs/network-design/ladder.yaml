# Liaghat 2015, Theorem 4.3: either the weight or the degree is far off.
problem: degree-bounded-weighted-steiner-tree
generator: {name: ladder, k: [4, 8, 16, 32]}
algorithms: [greedy, ga]
