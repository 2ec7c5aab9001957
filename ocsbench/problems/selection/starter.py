"""What `ocsbench init` writes for a selection problem."""

_CONFIG = """\
generator:
  name: {generator}
  n: {sizes}  # a list is a sweep axis
algorithms:
  - {{name: "my_rule.py:Threshold", limit: {limits}}}
  - fairshare
  - accept-all
  - reject-all
instances: 20
"""

_RULE = '''\
import ocsbench


class Threshold(ocsbench.Algorithm):
    """Accept whoever is dear to turn away."""

    problem = "{problem}"
    limit: float = 1.0  # typed fields are parameters, which the config can sweep

    def start(self, setting, rng):
        """Optional. Known up front: {known}."""
        self.setting = setting

    def decide(self, request):
        """True accepts. A request has .{position} and .penalty (inf: it must be accepted)."""
        return request.penalty >= self.limit
'''


def starter(
    problem: str,
    generator: str,
    limits: str,
    known: str,
    position: str,
    sizes: str = "[10, 20, 40]",
) -> tuple[str, str]:
    config = _CONFIG.format(generator=generator, limits=limits, sizes=sizes)
    return config, _RULE.format(problem=problem, known=known, position=position)
