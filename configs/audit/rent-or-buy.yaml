problem: rent-or-buy-selection
generator: {name: random-graph, n: 5}
algorithm: {name: fairshare, scheme: [pal-tardos-rent-or-buy, gupta-srinivasan-tardos]}
instances: 2
