format: 1
problem: stochastic-assignment
capacities: [2]
items:
  - types: [{options: [{bin: 0, value: 1, size: [0.5, 1]}]}]
  - types: [{options: [{bin: 0, value: 2, size: [0.5, 1]}]}]
  - types: [{probability: 0.5, options: [{bin: 0, value: 6, size: 1}]}]
  - types: [{probability: 0.5, options: [{bin: 0, value: 4, size: [0.5, 1]}]}]
