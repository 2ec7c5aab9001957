# Liaghat 2015, Theorem 2.11, claims at most 1/2 + 1/(2n) for one threshold. The truth is higher.
problem: prophet-secretary
generator: {name: one-threshold-hard, n: [3, 5, 10, 20, 50, 100]}
algorithm: single-threshold
