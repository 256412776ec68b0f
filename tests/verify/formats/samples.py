from verify import formats
from verify.constructions import build
from verify.formats import Hints, SourceFile


def read(text, **hints):
    return build(formats.read(SourceFile(text if isinstance(text, bytes) else text.encode()), Hints(**hints))).code
