"""Playing runs, in whichever process."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ocsbench.core.errors import TimeLimitError, explain
from ocsbench.core.guarantee import Case, Claim, claim, for_problem
from ocsbench.core.instance import Instance
from ocsbench.core.match import Match
from ocsbench.experiment.config import Config
from ocsbench.experiment.dice import Dice, has_own_dice
from ocsbench.experiment.oracle import Oracle
from ocsbench.experiment.scoring import failure, score
from ocsbench.experiment.supply import Supply

_OWN_DICE = (
    "it has a random generator of its own, so its repeats may be neither independent nor "
    "reproducible: draw from the `rng` of start(setting, rng)"
)


class Referee:
    """Plays any run on one draw of one sweep point."""

    def __init__(
        self, config: Config, oracle: Oracle, supply: Supply, point: int, draw: int
    ) -> None:
        self._config, self._oracle, self._problem = config, oracle, config.problem.component
        self._names = config.seed, config.generators[point].seed_key, draw
        self._claims: dict[tuple[int, int], Claim] = {}
        self._source, self._trouble = None, ""
        try:
            self._source = supply.draw(draw)[0]
        except (Exception, SystemExit) as error:
            self._trouble = f"generating the instance failed: {explain(error)}"

    @property
    def instance(self) -> Instance | None:
        """The instance that all runs share; None against an adversary."""
        return self._source if isinstance(self._source, Instance) else None

    def play(self, order: int, algorithm: int, repeat: int) -> dict[str, Any]:
        """One row's record. Its key `random` says whether another repeat could differ."""
        if self._source is None:
            return {**failure("error", self._trouble), "random": False}
        player = self._config.algorithms[algorithm]
        names = "algorithm", *self._names, player.seed_key, repeat
        dice = Dice(*names, for_plugin=player.is_plugin)
        nature = Dice("nature", *self._names, repeat)
        about = (
            {"instance": self.instance.id, "n": len(self.instance.requests)}
            if self.instance
            else {}
        )
        try:
            record = self._scored(order, algorithm, repeat, dice, nature)
        except TimeLimitError as error:
            record = failure("timeout", str(error))
        except (Exception, SystemExit) as error:
            record = failure("error", explain(error))
        shuffled = self._config.orders[order].component.share > 0
        random = shuffled or player.component.randomized or dice.used or nature.used
        random |= record.pop("own_dice", False)
        return {**about, **record, "random": bool(random)}

    def _scored(
        self, order: int, algorithm: int, repeat: int, dice: Dice, nature: Dice
    ) -> dict[str, Any]:
        config, problem, source = self._config, self._problem, self._source
        assert source is not None
        arrival, player = config.orders[order], config.algorithms[algorithm].fresh()
        facts: dict[str, Callable[[], Any]] = {"p": lambda: arrival.component.share}
        solved_on = self.instance
        if isinstance(source, Instance):
            n, marks = len(source.requests), None
            if arrival.component.share:
                rng = Dice("order", *self._names, arrival.seed_key, repeat).rng
                permutation, marks = arrival.component.arrange(n, rng)
                source = problem.reorder(source, permutation)
            target = solved_on = source if problem.order_changes_optimum else self.instance
            facts["n"] = lambda: n
            facts["marks"] = lambda: np.zeros(n, dtype=bool) if marks is None else marks
            facts["optimum"] = lambda: self._proved(target)

        vars(player)["_solve"] = self._oracle.for_algorithms
        match = Match(source, player, dice.rng, nature.rng, facts, self._oracle.solve)
        outcome = problem.play(match)
        realised = self.instance or match.instance
        is_plugin = config.algorithms[algorithm].is_plugin
        if own_dice := is_plugin and not dice.used and has_own_dice(player, dice.rng):
            outcome = replace(outcome, note="; ".join(filter(None, (outcome.note, _OWN_DICE))))
        record = score(
            outcome,
            self._oracle.solve(solved_on or realised),
            self._claim(order, algorithm, realised),
            minimize=problem.sense == "min",
            bounds_each_run=config.solver.component.bounds_each_run,
        )
        return {
            **record,
            "instance": realised.id,
            "n": len(realised.requests),
            "seconds": match.seconds,
            "own_dice": own_dice,
        }

    def _proved(self, instance: Instance | None) -> float:
        assert instance is not None
        optimum = self._oracle.solve(instance)
        if not optimum.exact:
            raise TimeLimitError("the algorithm is told the optimum, which was not proved in time")
        return optimum.value

    def _claim(self, order: int, algorithm: int, instance: Instance) -> Claim:
        if instance is not self.instance or (order, algorithm) not in self._claims:
            config = self._config
            stated = for_problem(
                config.algorithms[algorithm].fresh().guarantees, config.problem_name
            )
            case = Case(instance, config.orders[order].component, adaptive=self.instance is None)
            self._claims[order, algorithm] = claim(
                stated, case, minimize=self._problem.sense == "min"
            )
        return self._claims[order, algorithm]
