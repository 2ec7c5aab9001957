# Liaghat 2015, Theorem 2.12 and Corollary 2.3: one exchange does not give a constant ratio.
problem: prophet-min
generator: {name: min-exchange, eps: [0.1, 0.01, 0.001]}
order: [given, random]
algorithm: optimal-dp
