# For `ocsbench audit`: moats that stop on time are not strict, and moats that grow on are.
problem: two-stage-steiner-forest
generator: strictness-gap
algorithm: {name: boosted-sampling, gamma: [1, null]}
