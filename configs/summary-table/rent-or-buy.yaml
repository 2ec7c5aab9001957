# Elmachtoub and Levi 2015, the summary table: single-source rent-or-buy.
problem: rent-or-buy-selection
generator: {name: random-graph, n: [3, 6, 10]}
algorithm: {name: fairshare, scheme: [pal-tardos-rent-or-buy, gupta-srinivasan-tardos], production: [exact, scheme]}
instances: 10
