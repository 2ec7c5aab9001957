# Liaghat 2015, Theorem 2.10: when minimising, even the best ratio grows exponentially.
problem: prophet-min
generator: {name: min-iid, n: [3, 5, 10, 15, 20], exchanges: [0, 1]}
algorithms: [optimal-dp, single-threshold]
