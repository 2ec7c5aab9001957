problem: steiner-forest-selection
generator: {name: random-graph, n: 5}
algorithm: {name: fairshare, scheme: konemann-leonardi-schafer}
instances: 2
