# Elmachtoub and Levi 2015, the summary table: facility location.
problem: facility-selection
generator: {name: euclidean, n: [6, 24, 96]}
algorithm: {name: fairshare, scheme: [pal-tardos, supremum], production: [exact, scheme]}
instances: 10
