# Hwang 2016, Theorem 2.4.24: reopt tends to the optimum. The algorithms with bounds do not.
problem: traveling-repairman
generator: {name: random-stream, n: [5, 10, 30, 100, 200]}
algorithms: [reopt, greedy, pac]
instances: 10
