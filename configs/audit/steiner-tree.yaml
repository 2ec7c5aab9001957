problem: steiner-tree-selection
generator: {name: random-graph, n: [7, 20]}
algorithm: {name: fairshare, scheme: jain-vazirani}
instances: 2
