problem: facility-selection
generator: {name: euclidean, n: 6, sites: 5, connections: 2, market: [1, 2]}
algorithms: [{name: fairshare, production: [exact, scheme]}, accept-all, reject-all, myopic, copycat]
instances: 3
