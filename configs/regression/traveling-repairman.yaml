problem: traveling-repairman
generator: [pac-single, pac-detour, rpac-comb, line-adversary, {name: [random-stream, grid], n: 8}]
algorithms: [{name: pac, beta: [1, .inf]}, rpac, reopt, interval, rand-interval, break, greedy]
instances: 2
repeats: 2
