problem: two-stage-facility-location
generator: [{name: hub-star, leaves: [3, 4]}, euclidean]
algorithm: {name: boosted-sampling, literal: [false, true]}
instances: 2
