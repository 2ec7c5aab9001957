# For `ocsbench search`. fotakis-tree needs 341 requests for a ratio of 3.5.
problem: online-facility-location
generator: {name: euclidean, n: 13}
algorithms: [fotakis-primal-dual]
