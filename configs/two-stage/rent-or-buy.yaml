# Pál 2005, Section 5.2: sampling against renting and against buying everything.
problem: rent-or-buy
generator: {name: random-graph, n: 8, points: 10, buy_factor: [0.5, 1, 2, 4, 8]}
algorithms: [{name: sample-augment, sampling: [independent, draws]}, buy-nothing, buy-all]
instances: 10
