problem: revenue-management
generator:
  - {name: [low-only, low-then-high, random-fares], n: 500}
  - {name: mp1-pair, n: 500, b: 350}
order: {name: partial, p: [0.3, 0.7]}
algorithms: [adp, {name: adp, p: 0.5}, nadp, otl, ball-queyranne, uniform-rate, first-come]
instances: 5
repeats: 1
