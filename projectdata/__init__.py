"""Projects, answers, errors and file formats. This package knows no solver."""

from projectdata.answer import Answer
from projectdata.errors import InputError, LimitError, ProblemError, TropicheckError
from projectdata.instance import Instance
from projectdata.problems import PROBLEMS
from projectdata.project import Project
from projectdata.reading import read, read_answers, read_fields, read_instances

__all__ = [
    "PROBLEMS",
    "Answer",
    "InputError",
    "Instance",
    "LimitError",
    "ProblemError",
    "Project",
    "TropicheckError",
    "read",
    "read_answers",
    "read_fields",
    "read_instances",
]
