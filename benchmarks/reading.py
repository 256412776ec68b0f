"""Reading a file of 1,000 codes against one of 100."""

from functools import partial

from benchmarks.common import header, row, timed
from tests.helpers import random_code
from verify import Built, SourceFile, read_all, write
from verify.constructions.stabilizer import describe

if __name__ == "__main__":
    codes = [random_code(2, 12, 8, seed) for seed in range(100)]
    header("Format", "100 codes, s", "1,000 codes, s", "Ratio")
    for name in "json", "magma", "mtxe", "pauli", "matrix":
        text = "".join(write(Built(code, describe(code)), name) + "\n" for code in codes).encode()
        assert len([each.require() for each in read_all(SourceFile(text))]) == len(codes)
        few, many = (min(timed(partial(read_all, SourceFile(text * times)))[0] for _ in range(2)) for times in (1, 10))
        row(name, few, many, many / few)
