"""Bytes as people save them, turned into the lines that hold data."""

import codecs
import re
from dataclasses import dataclass
from functools import cached_property

from verify.formats.parsing.account import Text
from verify.limits import MAX_UPLOAD_BYTES, InvalidInput, require_at_most

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_TYPOGRAPHY = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0x3000: " ", 0x2212: "-", 0x2223: "|"}
_TYPOGRAPHY |= dict.fromkeys((0xFEFF, 0x200B, 0x1A), "")
_BINARY = (b"\x93NUMPY", b"PK\x03\x04")


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    if re.search("[\0\x1c-\x1f]", text):
        raise InvalidInput("this is not a text file, nor an npy or npz file")
    return text.translate(_TYPOGRAPHY).replace("\r\n", "\n").replace("\r", "\n")


@dataclass(frozen=True)
class SourceFile:
    """The bytes of a file, and its name if it has one."""

    data: bytes
    name: str = ""

    def __post_init__(self) -> None:
        require_at_most(len(self.data), MAX_UPLOAD_BYTES, "the size in bytes")

    @cached_property
    def text(self) -> str:
        return decode(self.data)

    @property
    def is_binary(self) -> bool:
        return self.data.startswith(_BINARY)

    def unread(self) -> Text:
        return Text("" if self.is_binary else self.text)

    @cached_property
    def lines(self) -> list[tuple[int, str]]:
        """Numbered lines, without comments, opening titles and empty lines. Only for recognising a format."""
        (text := self.unread()).skip_comments()
        text.skip_opening_titles()
        return list(text.take_lines())


def integers(line: str) -> list[int] | None:
    """The line's numbers, if it holds nothing else."""
    words = re.findall(r"[^\s,;\"]+", line)
    return [int(word) for word in words] if all(re.fullmatch(r"[+-]?[0-9]{1,12}", word) for word in words) else None
