problem: online-steiner-forest
generator: [diamond, {name: random-graph, n: 5}]
algorithms: [greedy, berman-coulston]
instances: 2
repeats: 2
