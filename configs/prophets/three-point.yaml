# Liaghat 2015, Theorem 2.9, claims 11/15 on this instance. The best rule tends to 23/30.
problem: prophet-secretary
generator: {name: three-point, eps: [0.3, 0.1, 0.03, 0.01, 0.001, 0.0001]}
algorithm: optimal-dp
