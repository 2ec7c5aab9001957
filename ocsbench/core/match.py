"""One run: the only channel between a problem and an algorithm."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from time import perf_counter
from typing import Any

from ocsbench.core.algorithm import Algorithm
from ocsbench.core.arrays import Rng
from ocsbench.core.errors import IllegalMoveError, InputError, unknown
from ocsbench.core.instance import Adversary, Instance
from ocsbench.core.solver import Optimum


class Match:
    """Feeds an algorithm what it may know, when it may know it, and times its answers.

    The problem holds the match; the algorithm never sees it. `facts` are what an algorithm may
    declare that it is told, and `solve` is the config's solver, for costs that need one. `nature`
    draws what chance decides during the play, alike for all algorithms of one repeat.
    """

    def __init__(
        self,
        source: Instance | Adversary,
        algorithm: Algorithm,
        rng: Rng,
        nature: Rng,
        facts: Mapping[str, Callable[[], Any]],
        solve: Callable[[Instance], Optimum],
    ) -> None:
        self.setting = source.setting
        self.algorithm = algorithm
        self.nature = nature
        self.solve = solve
        self.seconds = 0.0
        self._source = source
        self._rng = rng
        self._facts = facts
        self._asked: list[Any] = []
        self._shown: Any = None

    @property
    def instance(self) -> Instance:
        """The instance; against an adversary, what it has asked so far."""
        if isinstance(self._source, Instance):
            return self._source
        return Instance(self.setting, tuple(self._asked))

    def start(self) -> None:
        self.algorithm.check_setting(self.setting)
        told = {}
        wanted = self.algorithm.told
        for fact in [wanted] if isinstance(wanted, str) else wanted:
            if fact not in self._facts:
                raise InputError(
                    f"it cannot be told that here: {unknown('fact', fact, self._facts)}"
                )
            told[fact] = self._facts[fact]()
        self.timed(self.algorithm.start, self.setting, self._rng, **told)

    def timed(self, method: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
        """Call the algorithm on its own clock. For problems that do not go turn by turn."""
        started = perf_counter()
        answer = method(*arguments, **keywords)
        self.seconds += perf_counter() - started
        return answer

    def take_turns(self, judge: Callable[[Any, Any], Any]) -> None:
        """Start, then hand each request and its answer to `judge`.

        `judge` raises an `IllegalMoveError`, or returns what an adversary gets to see.
        """
        self.start()
        decide = self.algorithm.decide
        source = self._source
        requests = source.requests if isinstance(source, Instance) else self._react(source)
        for index, request in enumerate(requests):
            started = perf_counter()
            answer = decide(request)
            self.seconds += perf_counter() - started
            try:
                self._shown = judge(request, answer)
            except IllegalMoveError as error:
                raise IllegalMoveError(f"request {index}: {error}{_defined_at(decide)}") from None

    def _react(self, adversary: Adversary) -> Iterator[Any]:
        script = adversary.script()
        while True:
            try:
                self._asked.append(script.send(self._shown))
            except StopIteration:
                return
            yield self._asked[-1]


def _defined_at(method: Any) -> str:
    code = getattr(method, "__code__", None)
    return f" ({Path(code.co_filename).name}, line {code.co_firstlineno})" if code else ""
