# Hwang 2016, Table 4.3: the chance of hiring the best, on the worst list for osa.
problem: secretary
generator: {name: osa-tight, n: 200}
order: {name: partial, p: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]}
algorithm: osa
