problem: facility-selection
generator: {name: euclidean, n: 8, market: [1, 3]}
algorithms: [{name: fairshare, scheme: [pal-tardos, supremum], production: [exact, scheme]}]
instances: 3
