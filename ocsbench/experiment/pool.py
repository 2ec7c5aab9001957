"""Where batches run: in this process, or in worker processes."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from ocsbench.experiment.config import Config, build_config
from ocsbench.experiment.worker import Report, Task, Worker
from ocsbench.formats.structured import Source

Submit = Callable[[list[Task]], Future[Report]]

# Each worker has a core; numerical libraries must not each start a thread per core as well.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_worker: Worker


@contextmanager
def pool(config: Config, jobs: int) -> Iterator[Submit]:
    if jobs == 1:
        worker = Worker(config)

        def here(batch: list[Task]) -> Future[Report]:
            future: Future[Report] = Future()
            future.set_result(worker.work(batch))
            return future

        yield here
        return

    # loky, unlike multiprocessing, works from notebooks and scripts without a __main__ guard.
    from loky import ProcessPoolExecutor

    arguments = config.source, config.folder, os.getpid()
    # Workers are killed at the end, so their temporary files go where we can remove them.
    with TemporaryDirectory(prefix="ocsbench-", ignore_cleanup_errors=True) as scratch:
        env = {**_ONE_THREAD, "TMPDIR": scratch}
        executor = ProcessPoolExecutor(jobs, initializer=_start, initargs=arguments, env=env)
        try:
            yield lambda batch: executor.submit(_work, batch)
        finally:
            executor.shutdown(kill_workers=True)


def _start(source: Source, folder: Path, parent: int) -> None:
    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides when to stop
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    os.dup2(2, 1)  # stdout is for results
    _worker = Worker(build_config(source, folder))


def _exit_with(parent: int) -> None:
    while os.getppid() == parent or os.name == "nt":
        time.sleep(0.5)
    os._exit(1)


def _work(batch: list[Task]) -> Report:
    return _worker.work(batch)
