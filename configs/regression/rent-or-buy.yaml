problem: rent-or-buy
generator: {name: random-graph, n: 4, size: [2, 3], weight_high: 2}
algorithms: [{name: sample-augment, sampling: [independent, draws]}, buy-nothing, buy-all]
instances: 2
