problem: multi-depot-routing
generator: {name: file, path: ../../instances/worst/voronoi.json}
algorithms: [voronoi]
