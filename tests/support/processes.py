"""The command line in a process of its own, with a temporary folder that a test can inspect."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import psutil

from tests.support.playing import TIMINGS


@contextmanager
def started(*arguments, module="ocsbench", **options):
    Path("tmp").mkdir(exist_ok=True)
    environment = os.environ | {"TMPDIR": str(Path("tmp").absolute())}
    with Path(f"{module}.log").open("a") as log:
        process = subprocess.Popen(
            [sys.executable, "-m", module, *arguments],
            env=environment,
            stdout=log,
            stderr=log,
            **options,
        )
        try:
            yield process
        finally:
            process.kill()
            process.wait()


def eventually(condition, seconds=60):
    until = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < until, [log.read_text() for log in Path().glob("*.log")]
        time.sleep(0.02)
    return found


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def tables(folder):
    runs = pd.read_csv(Path(folder, "runs.csv")).drop(columns=TIMINGS)
    return runs.to_csv(), Path(folder, "summary.csv").read_text()
