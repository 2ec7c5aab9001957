# How the multiplier c moves FairShare's measured ratio and its bound.
problem: facility-selection
generator: {name: cities, n: 60, sites: 20}
algorithms:
  - {name: fairshare, c: [0.25, 0.5, 1, 2, 4, 8]}
  - stable-pair
instances: 20
