"""Where work runs: in this process, in a pool of others, or on a Dask cluster."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from itertools import islice
from typing import TypeVar

from lpmodels.solvers.child import die_with_parent

Item = TypeVar("Item")
Result = TypeVar("Result")

# Told what is being done, how much of it is done, and how much there is.
Progress = Callable[[str, int, int], None]

_TRIES_ALONE = 3


class Workers:
    """Runs everything in this process."""

    count = 1

    def map(
        self, work: Callable[[Item], Result], items: Iterable[Item], lost: Callable[[Item], Result]
    ) -> Iterator[Result]:
        """The results in order. `lost` stands in for work that kills every worker that tries it."""
        return map(work, items)

    def abandon(self) -> None:
        """Stop, where that can be done, the work of a `map` whose results are no longer wanted."""

    def close(self) -> None:
        """Nothing was started."""


class RemoteWorkers(Workers):
    """Keeps a few items ahead of the one that is due, so that memory stays flat."""

    death: type[Exception] = BrokenExecutor
    executor: Executor

    def recover(self) -> None:
        """Be ready for more work after a worker's death."""

    def map(
        self, work: Callable[[Item], Result], items: Iterable[Item], lost: Callable[[Item], Result]
    ) -> Iterator[Result]:
        waiting = iter(items)
        running: deque[tuple[Item, Future[Result]]] = deque()
        while True:
            running += [
                (item, self._submit(work, item)) for item in islice(waiting, 4 * self.count - len(running))
            ]
            if not running:
                return
            item, future = running.popleft()
            try:
                result = future.result()
            except self.death:
                result = self._alone(work, item, lost)
                running = deque((other, self._unless_done(work, other, its)) for other, its in running)
            yield result

    def _submit(self, work: Callable[[Item], Result], item: Item) -> Future[Result]:
        try:
            return self.executor.submit(work, item)
        except self.death as error:
            failed: Future[Result] = Future()
            failed.set_exception(error)
            return failed

    def _unless_done(
        self, work: Callable[[Item], Result], item: Item, future: Future[Result]
    ) -> Future[Result]:
        died = future.cancelled() or (future.done() and isinstance(future.exception(), self.death))
        return self._submit(work, item) if died else future

    def _alone(self, work: Callable[[Item], Result], item: Item, lost: Callable[[Item], Result]) -> Result:
        """With nothing else running, another death is this item's doing."""
        for _ in range(_TRIES_ALONE):
            self.recover()
            try:
                return self._submit(work, item).result()
            except self.death:
                continue
        self.recover()
        return lost(item)


class Pool(RemoteWorkers):
    def __init__(self, count: int) -> None:
        self.count = count
        self._start()

    def _start(self) -> None:
        # Forked workers start at once, share the compiled code, and leave no named semaphore after a kill.
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self._others = set(multiprocessing.active_children())
        self.executor = ProcessPoolExecutor(self.count, context, initializer=_serve_parent)

    def recover(self) -> None:
        self.close()
        self._start()

    abandon = recover

    def close(self) -> None:
        for worker in set(multiprocessing.active_children()) - self._others:
            worker.kill()
        self.executor.shutdown()


def workers_for(jobs: int) -> Workers:
    return Pool(jobs) if jobs > 1 else Workers()


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    die_with_parent()
    # Looking for garbage among the loaded libraries, again and again, took a tenth of a worker's time.
    gc.freeze()
    gc.set_threshold(20_000)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
