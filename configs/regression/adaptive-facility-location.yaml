problem: online-facility-location
generator: {name: [fotakis-tree, fotakis-line], depth: [2, 4], mode: adaptive}
algorithms: [fotakis-primal-dual, greedy]
