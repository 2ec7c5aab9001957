# Elmachtoub and Levi 2015, the summary table: Steiner forests.
problem: steiner-forest-selection
generator: {name: random-graph, n: [3, 6, 9]}
algorithm: {name: fairshare, production: [exact, scheme]}
instances: 10
