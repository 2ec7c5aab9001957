problem: steiner-forest-selection
generator: [{name: random-graph, n: 5, market: [1, 2]}, {name: diamond, depth: 2}]
algorithms: [{name: fairshare, production: [exact, scheme]}, accept-all, reject-all, myopic, copycat]
instances: 3
