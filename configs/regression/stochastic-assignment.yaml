problem: stochastic-assignment
generator:
  - {name: binomial, k: [1, 4, 16]}
  - gap-prophet
  - {name: [display-ads, adwords, random-gap], bins: 2, k: 2}
algorithms: [magician, {name: magician, gamma: auto}, lp-rounding, greedy, optimal-dp]
instances: 3
