# For `ocsbench search`. The infimum is 1/2.
problem: prophet-inequality
generator: {name: random-discrete, n: 4}
algorithms: [single-threshold]
