problem: facility-selection
generator: {name: euclidean, n: 6, sites: 5, connections: 2, market: [1, 2]}
algorithm: {name: fairshare, scheme: pal-tardos}
instances: 2
