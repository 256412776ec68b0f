"""Magma. Scripts are parsed, never run."""

from collections.abc import Iterator

from verify.formats.base import Format
from verify.formats.magma import printed, script
from verify.formats.magma.writer import write
from verify.formats.parsing.account import Text
from verify.formats.parsing.hints import Hints
from verify.formats.parsing.passages import Passage
from verify.formats.parsing.source_file import SourceFile


def _scan(source: SourceFile, text: Text, hints: Hints) -> Iterator[Passage]:
    text.respell("\t")
    return (printed if printed.recognises(text.rest) else script).scan(text)  # in a transcript, output is surer


def recognises(source: SourceFile) -> bool:
    text = source.text.replace("\t", " ")
    return printed.recognises(text) or script.recognises(text)


FORMAT = Format.of("magma", recognises, _scan, write=write)
read = FORMAT.read
