# Elmachtoub and Levi 2015, the summary table: Steiner trees.
problem: steiner-tree-selection
generator: {name: random-graph, n: [6, 24, 96]}
algorithm: {name: fairshare, production: [exact, scheme]}
instances: 10
