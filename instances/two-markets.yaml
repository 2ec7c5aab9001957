format: 1
problem: rent-or-buy-selection
space: {kind: graph, nodes: 5, edges: [[0, 1, 4], [1, 2, 1], [1, 3, 2], [2, 4, 3], [3, 4, 2]]}
buy_factor: 2
requests:
  - {units: [{pair: [0, 2]}, {pair: [3, 4]}], penalty: 9}
  - {units: [{pair: [1, 4]}, {pair: [1, 3]}], penalty: 3}
