"""Files in the layouts that ldpc, SciPy and nauty write."""

import io

import numpy as np

from verify import formats
from verify.constructions import build
from verify.formats import Hints, SourceFile


def test_a_pair_of_alists_with_the_rows_first():
    x = b"1 4\n4 1\n4\n1 1 1 1\n1 2 3 4\n1\n1\n1\n1\n"
    z = b"2 4\n2 1\n2 2\n1 1 1 1\n1 2\n3 4\n1\n1\n2\n2\n"
    reading = formats.read_halves(SourceFile(x), SourceFile(z))
    assert (reading.require()["hz"], "rows first" in reading.notes[-1]) == (["1100", "0011"], True)


def test_a_block_sparse_matrix():
    blocks = np.array([[[1, 1], [0, 0]], [[0, 0], [1, 1]]])
    np.savez(file := io.BytesIO(), format="bsr", shape=[2, 4], data=blocks, indices=[0, 1], indptr=[0, 2])
    assert formats.read(SourceFile(file.getvalue()), Hints(layout="xz"))["rows"] == ["11|00", "00|11"]


def test_a_graph_that_starts_with_three_backticks():
    line = "```" + "?" * 86  # 33 vertices, whose 528 pairs take 88 characters
    assert build(formats.read(SourceFile(line.encode()))).code.n == 33
