from pathlib import Path
from xml.etree import ElementTree

import pytest

RULE = """\
import ocsbench

class Late(ocsbench.Algorithm):
    guarantees = [ocsbench.Guarantee(5)]
    seen = 0

    def decide(self, request):
        self.seen += 1
        return self.seen > {}
"""
CONFIG = "problem: facility-selection\ngenerator: {{name: crowd, n: {}}}\nalgorithm: rule.py:Late\n"
BASELINE = Path("results/baselines/c.json")


@pytest.fixture(autouse=True)
def recorded(cli, write):
    write("rule.py", RULE.format(2))
    cli("check", write("c.yaml", CONFIG.format([20, 30])), "--update")


@pytest.mark.parametrize(
    ("rejected", "status", "said"),
    [
        (2, 0, "ok   c: 2 rows"),
        (1, 0, "better: rule.py:Late on crowd: ratio_of_means 2 -> 1.5"),
        (3, 1, "worse: rule.py:Late on crowd: ratio_of_means 2 -> 2.5"),
        (10, 1, "violated"),
        ("None", 3, "rule.py, line 9"),
    ],
)
def test_what_moved_is_printed(cli, write, rejected, status, said):
    write("rule.py", RULE.format(rejected))
    assert said in cli("check", "c.yaml", "--junit", "out/junit.xml", status=status).stdout
    report = ElementTree.parse("out/junit.xml")
    assert len(report.findall(".//testcase")) == 2
    assert len(report.findall(".//testcase/*")) == (2 if status else 0)


def test_the_tolerance_forgives(cli, write):
    write("rule.py", RULE.format(3))
    assert "tolerance 0.3" in cli("check", "c.yaml", "--tolerance", "0.3").stdout


@pytest.mark.parametrize(("sizes", "said"), [([20], "missing"), ([20, 30, 40], "new")])
def test_a_row_on_one_side_only_fails(cli, write, sizes, said):
    assert said in cli("check", write("c.yaml", CONFIG.format(sizes)), status=1).stdout


def test_no_baseline_or_an_empty_one_is_no_pass(cli, write):
    assert "no baseline" in cli("check", "c.yaml", "--baseline", "elsewhere", status=1).stdout
    write(BASELINE, '{"format": 1, "problem": "facility-selection", "rows": {}}')
    cli("check", "c.yaml", status=1)


@pytest.mark.parametrize(("text", "said"), [("{", "line 1"), ('{"format": 2}', "upgrade")])
def test_an_unreadable_baseline_is_bad_input(cli, write, text, said):
    write(BASELINE, text)
    assert said in cli("check", "c.yaml", status=2).stderr


def test_a_violation_never_becomes_the_baseline(cli, write):
    before = BASELINE.read_text()
    write("rule.py", RULE.format(10))
    cli("check", "c.yaml", "--update", status=1)
    assert BASELINE.read_text() == before
