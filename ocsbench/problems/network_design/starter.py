"""What `ocsbench init` writes for a network design problem."""

_CONFIG = """\
generator:
  name: random-graph
  n: [2, 4, 6]  # a list is a sweep axis
algorithms:
  - my_rule.py:Direct
  - {rival}
instances: 10
"""

_RULE = '''\
import ocsbench


class Direct(ocsbench.Algorithm):
    """Buy a cheapest path for each request, whatever was bought before."""

    problem = "{problem}"

    def start(self, setting, rng):
        """Known up front: .graph, and where the problem has them .root, .weights and .bounds."""
        self.setting = setting

    def decide(self, request):
        """Return the edges to buy, as pairs of nodes; if nodes have weights, the nodes."""
        return self.setting.path({ends})
'''

_ENDS = {
    "at": "request.at, self.setting.root",
    "pair": "*request.pair",
    "group": "request.group[0], self.setting.root",
}


def starter(problem: str, demand: str, rival: str) -> tuple[str, str]:
    return _CONFIG.format(rival=rival), _RULE.format(problem=problem, ends=_ENDS[demand])
