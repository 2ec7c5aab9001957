format: 1
problem: lot-sizing-selection
periods: 6
setup: 5
holding: 1
backlog: 2
requests:
  - {due: 2, penalty: 3}
  - {due: 3, penalty: 3}
  - {due: 6, penalty: 2}
  - {due: 2, penalty: 2}
  - {due: 5, penalty: 4}
