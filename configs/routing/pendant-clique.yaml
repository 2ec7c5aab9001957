# Hwang 2016, Theorem 3.4.2 promises at most 8 here. That holds under `last-release` only.
problem: multi-depot-routing
generator: {name: pendant-clique, m: [2, 3, 4, 6, 8], cost: [all-served, last-release]}
algorithm: {name: restart, partition: local}
