"""One answer as people read it.

`rows`, `links`, `dates` and `conflict` work out what there is to show. `display` prints it, `sheets` writes
it as CSV or xlsx, and `annotations` adds it to the answer's JSON.
"""

from tropicheck.schedule.rows import Row, Schedule

__all__ = ["Row", "Schedule"]
