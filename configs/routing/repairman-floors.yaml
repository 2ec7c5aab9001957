# Instances on which no online algorithm does well, each beside its floor.
problem: traveling-repairman
generator: [line-adversary, coin-line, {name: star-lottery, rays: 6, heavy: 100}]
algorithms: [pac, reopt, interval, break, greedy]
instances: all
