# Hwang 2016, Theorems 3.4.1 and 3.5.7: voronoi loses a factor m, and local a factor of the spread.
problem: multi-depot-routing
generator:
  - {name: [voronoi-circle, voronoi-simplex], m: [2, 4, 6, 8, 10]}
  - {name: local-far, f: [1, 3, 10, 30]}
algorithms: [voronoi, local]
