"""Turn whatever a library raises on a damaged binary file into an input error."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from projectdata.errors import InputError, quoted


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # The libraries warn of features that we do not read, or that would be lost on saving.
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"is damaged, or not {kind}: {quoted(str(error))}") from None
