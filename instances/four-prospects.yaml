format: 1
problem: prophet-secretary
distributions:
  - {values: [1, 3]}
  - {values: [0, 4]}
  - {values: [2]}
  - {values: [10], probabilities: [0.1]}
