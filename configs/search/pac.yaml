# For `ocsbench search`. The worst known ratio is 4, and the bound is 5.14.
problem: traveling-repairman
generator: {name: random-stream, n: 5, dim: 1}
algorithms: [pac]
