"""The workers of a Dask scheduler."""

import logging
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from functools import partial
from importlib.metadata import version

from compare.campaigns.workers import Item, RemoteWorkers, Result
from lpmodels.solvers import close_thread_solvers
from projectdata import InputError

_CONNECT_SECONDS = 10


class Cluster(RemoteWorkers):
    """Dask itself moves a dead worker's tasks to another, and gives up on a task that kills several."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client, KilledWorker
            from distributed.comm import get_address_host_port
        except ImportError:
            raise InputError("--scheduler needs Dask: install tropicheck with the extra [dask]") from None
        self._address, self.death = address, KilledWorker
        # Its logs repeat, with tracebacks, what the errors below say.
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            # A Client that is given a malformed address hangs while it is discarded.
            get_address_host_port(address)
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {address}: cannot connect: {error}") from None
        if not self._client.nthreads():
            logging.getLogger("compare").warning("Waiting for a worker to join %s.", address)
            self._client.wait_for_workers(1)
        self.count = max(2, sum(self._client.nthreads().values()))
        self.executor = self._client.get_executor(pure=False)
        self._require_same_release()

    def _require_same_release(self) -> None:
        """Another release might draw another instance k."""
        here = version("tropicheck")
        for worker, there in self._client.run(version, "tropicheck", on_error="return").items():
            if there != here and not isinstance(there, OSError):
                self.close()
                found = f"tropicheck {there}" if isinstance(there, str) else "no tropicheck"
                raise InputError(f"the worker {worker} has {found}, but this is {here}")

    def map(
        self, work: Callable[[Item], Result], items: Iterable[Item], lost: Callable[[Item], Result]
    ) -> Iterator[Result]:
        try:
            yield from super().map(partial(_then_tidy, work), items, lost)
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, CancelledError):
                raise
            raise InputError(
                f"--scheduler {self._address}: the connection is lost; go on with --resume"
            ) from None

    def close(self) -> None:
        self._client.close()


def _then_tidy(work: Callable[[Item], Result], item: Item) -> Result:
    """A cluster's workers outlive the campaign, so each batch ends the CBC that it started."""
    try:
        return work(item)
    finally:
        close_thread_solvers()
