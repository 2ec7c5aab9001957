problem: secretary
generator: {name: [osa-tight, increasing], n: 20}
order: {name: partial, p: [0.5, 1]}
algorithms: [osa, osa-random, classic, random-pick]
instances: 300
