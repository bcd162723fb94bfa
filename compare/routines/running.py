"""Put a candidate through a run's theorems, and store the verdicts."""

import time
from collections.abc import Sequence

from compare.campaigns.theorems import sampling_of, with_files
from compare.campaigns.workers import Progress
from compare.results.folder import Folder
from compare.routines.checking import Examination
from compare.routines.trial import Trial
from theorems.data import Data


def try_out(folder: Folder, trials: Sequence[Trial], progress: Progress) -> None:
    """The folder holds an untested result for each trial, with any data that were given."""
    began, results = time.monotonic(), list(folder.theorems)
    for k, trial in enumerate(trials):
        progress("Theorems", k, len(trials))
        given = results[k].given
        data = None if given is None else Data.of(trial.theorem.tree, given, trial.sign)
        results[k] = with_files(
            folder, Examination(trial, sampling_of(folder.run.plan, data), progress).result()
        )
        folder.store_theorems(results)
    folder.update(finished=True, seconds=round(time.monotonic() - began, 1))
