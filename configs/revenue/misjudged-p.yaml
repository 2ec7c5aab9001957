# Hwang 2016, Section 4.6.3: the true p is 0.5, and adp is told something else.
problem: revenue-management
generator: {name: mp1-pair, n: 10000, b: 7000}
order: {name: partial, p: 0.5}
algorithm: {name: adp, p: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]}
instances: 30
