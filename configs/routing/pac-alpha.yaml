# The bounds that the factor-revealing LP gives for each alpha and beta, beside measured ratios.
problem: traveling-repairman
generator: [{name: random-stream, n: 8}, pac-detour]
algorithm: {name: pac, alpha: [0.3, 0.45, 0.6, 0.707, 0.85, 1], beta: [1, 2, 5]}
instances: 10
