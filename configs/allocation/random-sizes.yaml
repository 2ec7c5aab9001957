# Liaghat 2015, Theorems 2.1 and 2.3: with random sizes the magician loses 1/sqrt(k).
problem: stochastic-assignment
generator: {name: random-gap, n: 100, bins: 2, k: [4, 9, 16]}
algorithms: [magician, lp-rounding]
instances: 5
