"""Bytes as people save them, turned into text."""

import codecs
import re

from verify.limits import InvalidInput

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_TYPOGRAPHY = {0xA0: " ", 0x202F: " ", 0x2009: " ", 0x3000: " ", 0x2212: "-", 0x2223: "|"}
_TYPOGRAPHY |= dict.fromkeys((0xFEFF, 0x200B, 0x1A), "")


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
