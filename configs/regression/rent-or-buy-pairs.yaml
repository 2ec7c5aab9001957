problem: rent-or-buy-selection
generator: {name: random-graph, n: 4, rooted: false}
algorithms: [fairshare, accept-all, reject-all, myopic, copycat]
instances: 3
