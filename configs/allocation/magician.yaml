# Liaghat 2015, Theorem 2.5: the magician's ratio against the capacity k. Every mean is exact.
problem: stochastic-assignment
generator: {name: binomial, n: 1000, k: [1, 2, 4, 8, 16, 32, 64]}
algorithms: [magician, {name: magician, gamma: auto}, optimal-dp]
