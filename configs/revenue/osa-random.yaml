# Hwang 2016, Proposition 4.7.9: at p = 0.5 a coin between two shares beats the best single one.
problem: secretary
generator: {name: osa-tight, n: 100, gamma: [0.427, 0.4597, 0.69]}
order: {name: partial, p: 0.5}
algorithms: [osa, osa-random]
