"""What a format is."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from verify.constructions.base import Built
from verify.documents import Description
from verify.formats.parsing.account import Text
from verify.formats.parsing.clues import Clues
from verify.formats.parsing.hints import Hints, Matrix
from verify.formats.parsing.passages import Passage, Reading, only, read_passages
from verify.formats.parsing.source_file import SourceFile
from verify.limits import InvalidInput
from verify.sources import citation

Scan = Callable[[SourceFile, Text, Hints], Iterable[Passage]]
Half = Callable[[SourceFile, Text, Clues], Matrix]


@dataclass(frozen=True)
class Format:
    name: str
    recognises: Callable[[SourceFile], bool]
    read: Callable[[SourceFile, Hints], Description]
    read_matrix: Callable[[SourceFile, Hints], Matrix] | None = None  # one half of a CSS pair
    write: Callable[[Built], str] | None = None
    scan: Scan | None = None
    half: Half | None = None

    @classmethod
    def of(
        cls,
        name: str,
        recognises: Callable[[SourceFile], bool],
        scan: Scan,
        half: Half | None = None,
        write: Callable[[Built], str] | None = None,
    ) -> "Format":
        """A format from its reader, which must take all of the text and hand out a passage for each code."""

        def read(source: SourceFile, hints: Hints) -> Description:
            return only(made.read_all(source, hints))

        def read_matrix(source: SourceFile, hints: Hints) -> Matrix:
            return made.read_half(source, Clues(hints))[0]

        made = cls(name, recognises, read, half and read_matrix, write, scan, half)
        return made

    def read_all(self, source: SourceFile, hints: Hints) -> list[Reading]:
        if not self.scan:
            return [Reading(1, self.read(source, hints), [])]
        text = source.unread()
        return read_passages(self.scan(source, text, hints), text, hints, source.name)

    def read_half(self, source: SourceFile, clues: Clues) -> tuple[Matrix, Text]:
        """The matrix, and the account of its text."""
        if not self.read_matrix:
            raise InvalidInput(f"expected a plain matrix, found the format {self.name}")
        if not self.half:
            return self.read_matrix(source, clues.hints), Text("")
        matrix = self.half(source, text := source.unread(), clues)
        text.finish()
        return matrix, text


def caption(built: Built) -> list[str]:
    """Lines for a file's opening comment. Credit is one line of printable text by then, so it cannot leave it."""
    code, description = built.code, built.description
    d = description.get("claim", {}).get("d")
    lines = [f"[[{code.n},{code.k}{f',{d}' if d else ''}]]_{code.q} quantum stabilizer code"]
    lines += ["Authors: " + ", ".join(description["authors"])] if description.get("authors") else []
    lines += ["Reference: " + description["reference"]] if description.get("reference") else []
    credits = (
        ("Parameters from", description.get("parameters_from")),
        ("Generators by", description.get("generators_by")),
    )
    return lines + [f"{label}: {citation(source)}" for label, source in credits if source]
