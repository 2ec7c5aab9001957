# Elmachtoub and Levi 2015, Section 6: a customer brings several demands under one penalty.
problem: facility-selection
generator: {name: euclidean, n: 12, market: [1, 2, 4]}
algorithm: fairshare
instances: 10
