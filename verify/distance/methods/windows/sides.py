"""Cut the patterns of t letters in a window into pairs of a left and a right side, without losing one.

Give letter i a threshold, and call it left if its position is below that. With letter 0 always left and letter t + 1
never, each pattern has an a where letter a is left and letter a + 1 is not. Join a pairs those two kinds of list. Any
thresholds are therefore complete, and `join_costs` is free to choose them for speed.
"""

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import kernel


@kernel
def side_bounds(low: Array, length: int, left_letters: int, left_end: int, right_start: int) -> tuple[Array, Array]:
    """The range [low[i], high[i]) of each letter in one join.

    The last left letter lies before `left_end`, and the first right one at `right_start` or later.
    """
    low, high = low.copy(), np.empty_like(low)
    for i in range(len(low)):
        high[i] = length - (len(low) - 1 - i)  # the later letters need a position each
        if i < left_letters:
            high[i] = min(high[i], left_end - (left_letters - 1 - i))  # and so do the later left ones
        else:
            low[i] = max(low[i], right_start + i - left_letters)  # and the earlier right ones
    return low, high
