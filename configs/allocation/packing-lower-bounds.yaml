# Buchbinder and Naor 2009: every online packing falls to the ceiling on some prefix.
problem: fractional-packing
generator:
  - {name: harmonic, m: [2, 4, 8, 16, 32], prefix: all}
  - {name: binary-tree, k: [1, 2, 4, 6, 8], levels: all}
algorithms: [primal-dual, greedy]
