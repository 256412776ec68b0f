"""From the words that a window's kernel has found to an array. Handing Python a long list would double their cost."""

import numpy as np

from verify.algebra.field import SYMBOL, Array
from verify.algebra.kernel import kernel


@kernel
def placed(found: list[Array], positions: Array, digits: int) -> Array:
    """(word, position, digit). `positions` has the problem's number for each of the window's places."""
    words = np.empty((len(found), len(positions), digits), SYMBOL)
    for i, word in enumerate(found):
        for place in range(len(positions)):
            for digit in range(digits):
                words[i, positions[place], digit] = word[place * digits + digit]
    return words
