problem: rent-or-buy-selection
generator: [{name: random-graph, n: 5}, {name: diamond, depth: 2}]
algorithms: [{name: fairshare, scheme: [auto, gupta-srinivasan-tardos], production: [exact, scheme]}, accept-all, reject-all, myopic, copycat]
instances: 3
