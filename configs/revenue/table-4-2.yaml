# Hwang 2016, Table 4.2: what caution costs when only low fares come, and what it saves otherwise.
problem: revenue-management
generator: {name: [low-only, low-then-high], n: 10000, b: 2000}
order: {name: partial, p: [0.1, 0.3, 0.5, 0.7, 0.9]}
algorithms: [adp, nadp, ball-queyranne, uniform-rate]
instances: 30
