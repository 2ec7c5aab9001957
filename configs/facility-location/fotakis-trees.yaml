# The ratio against n on both lower-bound trees, and how a random order takes their sting away.
problem: online-facility-location
generator:
  name: [fotakis-tree, fotakis-line]
  depth: [1, 2, 3, 4, 5]  # n = 3, 7, 40, 341, 3906
algorithms: [fotakis-primal-dual, meyerson, greedy, open-always]
order: [given, random]
instances: 20
