# For `ocsbench search`. The bound for 10 customers is 5.13, and hst gives 1.2.
problem: facility-selection
generator: {name: euclidean, n: 10}
algorithms: [fairshare]
