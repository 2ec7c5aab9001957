"""A problem in which the test dictates every value, to exercise the harness alone."""

import ocsbench


class Claiming(ocsbench.Problem):
    """The algorithm's one answer is its value, and the request is the optimum."""

    name = "claiming"

    def play(self, match):
        answers = []
        match.take_turns(lambda request, answer: answers.append(answer))
        return ocsbench.Outcome(answers[0])

    def price(self, instance, solution):
        return solution


class Earning(Claiming):
    name = "earning"
    sense = "max"


class Reading(ocsbench.Solver):
    """Finds the optimum, and proves it up to `gap`."""

    gap: float = 0.0

    def solve(self, instance):
        (optimum,) = instance.requests
        return ocsbench.Solved(optimum, optimum * (1 - self.gap), optimum * (1 + self.gap))


class Optima(ocsbench.Generator):
    low: float = 1.0
    high: float = 1.0

    def generate(self, rng):
        optimum = self.low if self.low == self.high else rng.uniform(self.low, self.high)
        return ocsbench.Instance(None, [optimum])


class Times(ocsbench.Algorithm):
    """Its ratio is uniform from `factor` to `factor + noise`."""

    factor: float = 2.0
    noise: float = 0.0
    bound: float | None = None
    kind: str = "per-run"

    @property
    def guarantees(self):
        return [ocsbench.Guarantee(self.bound, kind=self.kind)] if self.bound else []

    def start(self, setting, rng):
        self.ratio = self.factor + (self.noise and self.noise * rng.random())

    def decide(self, request):
        return self.ratio * request


def toy(algorithm=None, generator=None, *, problem=Claiming, gap=0.0, **more):
    config = {
        "problem": problem,
        "generator": {"name": Optima, **(generator or {})},
        "algorithms": {"name": Times, **(algorithm or {})},
        "solver": {"name": Reading, "gap": gap},
    }
    return ocsbench.run(config | more, progress=False)
