"""One process, with its wall time and peak memory."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).parents[1]
#: The work, our measurement, and what it is compared with.
Rows = Iterator[tuple[str, object, object]]


class Measured(NamedTuple):
    seconds: float
    megabytes: float
    #: The JSON on its last line of output, if any.
    reply: Any
    finished: bool

    def __str__(self) -> str:
        return f"{'over ' * (not self.finished)}{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def measure(module: str, *arguments: object, limit: float = 600) -> Measured:
    """Run `python -m module`, and end it with its children after `limit` seconds."""
    command = [sys.executable, "-m", module, *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=ROOT, stdout=output, stderr=errors, process_group=0)
        timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        seconds, process.returncode = time.perf_counter() - started, status
        output.seek(0)
        errors.seek(0)
        if status and seconds < limit:
            raise RuntimeError(f"{' '.join(command)} failed:\n{errors.read()[-2000:]}")
        last = output.read().rstrip().rpartition("\n")[2]
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Measured(seconds, megabytes, json.loads(last) if last[:1] == "{" else None, not status)


def play(problem: str, generator: Any, algorithm: Any) -> Measured:
    """Generate an instance and decide its requests, without finding its optimum."""
    return measure("benchmarks.decide", problem, json.dumps(generator), json.dumps(algorithm))


def sweep(config: dict[str, Any], *options: object, runs: int = 1) -> Measured:
    """`ocsbench run` into an empty folder; the last of several runs into the same one."""
    with tempfile.TemporaryDirectory() as name:
        path, out = Path(name, "bench.yaml"), Path(name, "out")
        path.write_text(json.dumps(config))
        return [measure("ocsbench", "run", path, "--out", out, *options) for _ in range(runs)][-1]
