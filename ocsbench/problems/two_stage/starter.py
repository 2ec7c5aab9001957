"""What `ocsbench init` writes for a two-stage problem."""

_CONFIG = """\
generator:
  name: random-graph
  {axis}: [1, 2, 4]  # a list is a sweep axis
algorithms:
  - my_rule.py:Plain
  - {algorithm}
  - buy-nothing
  - buy-all
instances: 10
"""

_RULE = '''\
import ocsbench


class Plain(ocsbench.Algorithm):
    """{summary}"""

    problem = "{problem}"

    def start(self, setting, rng):
        """Known up front: .sigma, .scenarios or .independent, .clients, and .structure."""
        self.setting = setting

    def first_stage(self):
        """Return the {elements} to buy at list price."""
        {first}

    def decide(self, clients):
        """Return the further {elements} for one scenario, asked as if it were the only one."""
        {second}
'''

_BODIES = {
    "edges": (
        "Buy the whole network at once.",
        "return self.setting.structure.graph.ends",
        "return []",
    ),
    "vertices": (
        "Wait, then buy the cheaper end of each edge.",
        "return []",
        "return [min(edge, key=self.setting.structure.prices.__getitem__) for edge in clients]",
    ),
    "facilities": (
        "Open the cheapest facility, and never another.",
        "return [self.setting.structure.prices.argmin()]",
        "return []",
    ),
}


def starter(
    problem: str, elements: str, axis: str = "sigma", algorithm: str = "boosted-sampling"
) -> tuple[str, str]:
    summary, first, second = _BODIES[elements]
    rule = _RULE.format(
        problem=problem, elements=elements, summary=summary, first=first, second=second
    )
    return _CONFIG.format(axis=axis, algorithm=algorithm), rule
