problem: rent-or-buy-selection
generator: {name: random-graph, n: 5, rooted: false}
algorithm: {name: fairshare, scheme: roughgarden-sundararajan}
instances: 2
