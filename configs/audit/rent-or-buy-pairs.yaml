problem: rent-or-buy-selection
generator: {name: random-graph, n: 5, pairs: true}
algorithm: {name: fairshare, scheme: roughgarden-sundararajan}
instances: 2
