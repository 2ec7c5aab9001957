# Elmachtoub and Levi 2015, the summary table: fault-tolerant facility location.
problem: facility-selection
generator: {name: euclidean, n: [6, 24, 96], connections: 2}
algorithm: {name: fairshare, production: [exact, scheme]}
instances: 10
