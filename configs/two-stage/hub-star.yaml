# Boosted sampling as Pál 2005 prints it is unbounded for facilities; with weights it is not.
problem: two-stage-facility-location
generator: {name: hub-star, leaves: [3, 4, 6, 12, 25, 50]}
algorithm: {name: boosted-sampling, literal: [false, true]}
repeats: 20
