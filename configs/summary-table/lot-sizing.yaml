# Elmachtoub and Levi 2015, the summary table: lot sizing.
problem: lot-sizing-selection
generator: {name: seasonal, n: [6, 24, 96]}
algorithm: {name: fairshare, production: [exact, scheme]}
instances: 10
