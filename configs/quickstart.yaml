# Why FairShare matters: each naive rule is unbounded on one of the first two families,
# and FairShare stays within its bound on both. On random instances every rule does well.
problem: facility-selection
generator:
  name: [far-and-cheap, crowd, euclidean]
  n: [8, 16, 32, 64]
algorithms: [fairshare, accept-all, reject-all, myopic]
instances: 20
