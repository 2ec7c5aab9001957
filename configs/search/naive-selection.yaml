# For `ocsbench search`. None of these has a constant bound.
problem: facility-selection
generator: {name: euclidean, n: 10}
algorithms: [myopic, accept-all, reject-all]
