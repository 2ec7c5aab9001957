import json
from pathlib import Path

import pandas as pd
import pytest

RULES = """\
import ocsbench

class Raises(ocsbench.Algorithm):
    def decide(self, request):
        return 1 / 0

class Overclaims(ocsbench.Algorithm):
    guarantees = [ocsbench.Guarantee(1.5)]
    note: str = ""

    def decide(self, request):
        print("chatter")
        return False

class Two(ocsbench.Generator):
    def generate(self, rng):
        return {"space": {"kind": "line", "points": [0, 1]}, "facilities": [{"at": 0, "cost": 1}],
                "requests": [{"at": 1, "penalty": rng.random()}] * 2}
"""


@pytest.fixture
def config(write):
    write("rules.py", RULES)

    def with_entries(algorithms, generator="crowd", name="c.yaml"):
        text = f"problem: facility-selection\ngenerator: {generator}\nalgorithms: {algorithms}\n"
        return write(name, text)

    return with_entries


def test_the_folder_has_the_promised_files_and_columns(cli, config):
    result = cli("run", config("{name: fairshare, c: 1}", "{name: crowd, n: [4, 8]}"))
    assert "fairshare" in result.stdout
    both = "problem sense benchmark generator gen_n order algorithm alg_c bound bound_kind"
    promised = {
        "runs": "run instance n repeat weight value optimum ratio ratio_low ratio_high exact "
        "status message seconds solver solver_seconds production penalties",
        "summary": "runs failed inexact ratio_of_means ci_low ci_high mean_ratio worst_ratio "
        "verdict",
    }
    for table, columns in promised.items():
        assert {*both.split(), *columns.split()} <= set(pd.read_csv(f"results/c/{table}.csv"))
    manifest = json.loads(Path("results/c/manifest.json").read_text())
    assert (manifest["format"], manifest["config"]["generator"][1]["n"]) == (1, 8)
    assert "highspy" in manifest["versions"]
    assert Path("results/c/plots/ratio-vs-gen_n.png").is_file()


def test_a_failing_algorithm_fails_its_own_rows_only(cli, config):
    path = config("['rules.py:Raises', 'rules.py:Overclaims', fairshare]")
    result = cli("run", path, "--no-plots", status=3)
    assert "ZeroDivisionError: division by zero (rules.py, line 5)" in result.stderr
    assert pd.read_csv("results/c/runs.csv")["status"].tolist() == ["error", "violation", "ok"]


def test_a_violated_guarantee_exits_with_1_and_prints_stay_out_of_the_results(cli, config):
    result = cli("run", config("rules.py:Overclaims"), "--no-plots", status=1)
    assert "violated" in result.stdout
    assert "chatter" not in result.stdout


def test_a_generator_plugs_in_from_a_file(cli, config):
    cli("run", config("accept-all", "rules.py:Two"), "--no-plots")
    runs = pd.read_csv("results/c/runs.csv")
    assert (len(runs), set(runs["value"])) == (30, {3})


def test_a_syntax_error_in_a_plugin_names_its_line(cli, write, config):
    write("broken.py", "import ocsbench\ndef (:\n")
    assert "broken.py, line 2" in cli("run", config("broken.py:Rule"), status=2).stderr


def test_users_text_is_no_formula_in_a_spreadsheet_or_tex_in_a_plot(cli, config):
    cli("run", config("{name: 'rules.py:Overclaims', note: ['=1+1', '$\\x{$']}"), status=1)
    assert pd.read_csv("results/c/runs.csv")["alg_note"].tolist() == ["'=1+1", "$\\x{$"]


def test_other_peoples_files_and_experiments_are_not_overwritten(cli, write, config):
    mine = write("thesis/runs.csv", "precious")
    assert "did not write" in cli("run", config("myopic"), "--out", "thesis", status=2).stderr
    assert mine.read_text() == "precious"
    cli("run", "c.yaml", "--out", "out", "--no-plots")
    other = config("myopic", name="d.yaml")
    assert "--fresh" in cli("run", other, "--out", "out", status=2).stderr
    cli("run", other, "--out", "out", "--fresh", "--no-plots")


def test_a_damaged_store_is_named_and_fresh_replaces_it(cli, write, config):
    cli("run", config("myopic"), "--no-plots")
    write("results/c/store.sqlite", "not a database " * 100)
    assert "--fresh" in cli("run", "c.yaml", status=2).stderr
    cli("run", "c.yaml", "--fresh", "--no-plots")


def test_a_time_limit_gives_marked_intervals_and_a_larger_one_closes_them(cli, config):
    path = config("accept-all", "{name: euclidean, n: 60, sites: 40}")
    options = "--no-plots", "--set", "instances=2"
    assert "~" in cli("run", path, *options, "--set", "solver.time_limit=1e-9").stdout
    cut = pd.read_csv("results/c/runs.csv")
    cli("run", path, *options)
    proved = pd.read_csv("results/c/runs.csv")
    assert (cut["exact"].any(), proved["exact"].all()) == (False, True)
    assert proved["ratio"].between(cut["ratio_low"], cut["ratio_high"]).all()


def test_plot_redraws_every_folder_below_and_reports_a_broken_one(cli, write, config):
    for name in ("c.yaml", "d.yaml"):
        cli("run", config("myopic", name=name), "--no-plots")
    write("results/c/runs.csv", "problem\n")
    result = cli("plot", "results", "--format", "svg", status=2)
    assert "runs.csv" in result.stderr
    assert {path.name for path in Path("results/d/plots").glob("*.svg")} == {
        "ratio.svg",
        "spread.svg",
        "parts.svg",
    }
    assert "no results" in cli("plot", write("empty/note.txt", "").parent, status=2).stderr
