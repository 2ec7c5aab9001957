# Liaghat 2015, Lemma 2.8: the best rule tends to 1/2 as listed, and to 3/4 in a random order.
problem: prophet-inequality
generator: {name: two-point, eps: [0.1, 0.01, 0.001]}
order: [given, random]
algorithms: [optimal-dp, single-threshold]
