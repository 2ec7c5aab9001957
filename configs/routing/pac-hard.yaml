# Hwang 2016, Lemmas 2.4.14 and 2.4.15: pac meets 4, and with an infinite beta 6.
problem: traveling-repairman
generator: {name: [pac-single, pac-detour], eps: [0.1, 0.01, 0.001, 0.0001]}
algorithm: {name: pac, beta: [1, .inf]}
