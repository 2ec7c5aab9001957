"""A real Dask scheduler and workers, on loopback."""

import json
import socket
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

import ocsbench
from tests.support.processes import eventually, is_gone, started, tables

distributed = pytest.importorskip("distributed")

RULE = """
import os, time
from pathlib import Path
import ocsbench

class Coin(ocsbench.Algorithm):
    home: str = ""
    def start(self, setting, rng):
        import beside
        self.rng, self.chance = rng, beside.CHANCE
        if Path(__file__).parent != Path(self.home).with_name("study"):  # a copy, on a worker
            Path(self.home, f"worker {os.getppid()}").touch()
            time.sleep(0.02)
    def decide(self, request):
        return bool(self.rng.random() < self.chance)
"""


@pytest.mark.slow
def test_rows_equal_a_local_run_s_also_when_a_worker_is_killed(cli, write, tmp_path, monkeypatch):
    write("study/rule.py", RULE)
    write("study/beside.py", "CHANCE = 0.4")
    write("data/a.csv", "x,y,cost,penalty\n0,0,2,1\n1,0,,3\n5,1,1,2\n")
    write("data/b.csv", "x,y,cost,penalty\n0,0,4,1\n1,2,,3\n")
    marks = write("marks/none", "").parent.absolute()
    files = [
        {"name": "file", "path": path} for path in ("../data/a*.csv", str(tmp_path / "data/b.csv"))
    ]
    algorithms = ["fairshare", {"name": "rule.py:Coin", "home": str(marks)}]
    config = {
        "problem": "facility-selection",
        "generator": [*files, "line"],
        "algorithms": algorithms,
    }
    path = write("study/c.yaml", json.dumps({**config, "instances": 20, "repeats": 10}))
    cli("run", path, "--out=local", "--no-plots", "--jobs=0")
    local = "--host=127.0.0.1", "--no-dashboard", "--scheduler-file=scheduler.json"
    with ExitStack() as stack:
        stack.enter_context(
            started(
                "scheduler", *local, "--port=0", "--dashboard-address=127.0.0.1:0", module="dask"
            )
        )
        options = "--nthreads=1", "--no-nanny", "--dashboard-address=127.0.0.1:0"
        workers = [
            stack.enter_context(started("worker", *local, *options, module="dask"))
            for _ in range(2)
        ]
        client = stack.enter_context(
            distributed.Client(scheduler_file="scheduler.json", timeout=60)
        )
        client.wait_for_workers(2, timeout=60)
        sweep = stack.enter_context(
            started(
                "run",
                str(path),
                "--out=far",
                "--no-plots",
                f"--scheduler={client.scheduler.address}",
            )
        )
        eventually((marks / f"worker {workers[0].pid}").exists)
        orphans = psutil.Process(workers[0].pid).children()
        workers[0].kill()
        assert sweep.wait(120) == 0, Path("ocsbench.log").read_text()
        assert tables("far") == tables("local")
        assert [is_gone(orphan) for orphan in orphans] == [True, True]
        assert not psutil.Process(workers[1].pid).children()

        few = {"overrides": {"instances": 1, "repeats": 1}, "progress": False}
        assert set(ocsbench.run(path, scheduler=client, **few).runs["status"]) == {"ok"}
        monkeypatch.setattr("ocsbench.experiment.cluster.versions", lambda: {"numpy": "1.0"})
        with pytest.raises(
            ocsbench.InputError, match=r"the worker tcp.* has numpy .* began with 1.0"
        ):
            ocsbench.run(path, scheduler=client, **few)


def test_an_unreachable_scheduler_is_named(cli, write, monkeypatch):
    monkeypatch.setattr("ocsbench.experiment.cluster._CONNECT_SECONDS", 0.3)
    path = write("c.yaml", "{problem: facility-selection, generator: crowd, algorithm: myopic}")
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert (
            f"cannot reach a Dask scheduler at {address}"
            in cli("run", path, "--scheduler", address, status=2).stderr
        )
