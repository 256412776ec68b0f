from codetables.models.cells import Cell, Report, Revision, Source
from codetables.models.codes import Code
from codetables.models.history import Change, Event
from codetables.models.kinship import Kinship
from codetables.models.people import Attempt, Submission, Token

__all__ = [
    "Attempt",
    "Cell",
    "Change",
    "Code",
    "Event",
    "Kinship",
    "Report",
    "Revision",
    "Source",
    "Submission",
    "Token",
]
