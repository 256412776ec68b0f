from codetables.models.cells import Cell, Report, Revision, Source
from codetables.models.codes import Code
from codetables.models.history import Change, Event
from codetables.models.kinship import Kinship
from codetables.models.lists import ParameterList
from codetables.models.people import Attempt, Submission, Subscription, Token

__all__ = [
    "Attempt",
    "Cell",
    "Change",
    "Code",
    "Event",
    "Kinship",
    "ParameterList",
    "Report",
    "Revision",
    "Source",
    "Submission",
    "Subscription",
    "Token",
]
