# The bound in expectation against beta. From beta = 5 on it is 4 / ln 3.
problem: traveling-repairman
generator: [{name: random-stream, n: 8}, rpac-comb]
algorithm: {name: rpac, beta: [1, 1.5, 2, 3, 4, 5]}
instances: 10
