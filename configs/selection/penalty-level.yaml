# From penalties so low that all should be rejected to so high that all should be accepted.
problem: lot-sizing-selection
generator:
  name: seasonal
  n: 40
  penalty: {name: uniform, scale: [0.25, 0.5, 1, 2, 4, 8]}
algorithms: [fairshare, stable-pair, copycat, myopic, accept-all, reject-all]
instances: 20
