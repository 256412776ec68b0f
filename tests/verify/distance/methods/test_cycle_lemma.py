from itertools import combinations

import pytest

from verify.distance.methods.cycle_lemma import block_start, earliest_positions


@pytest.mark.parametrize(("n", "blocks", "weight"), [(10, 10, 4), (11, 3, 5), (12, 5, 3), (9, 2, 6), (8, 1, 3)])
def test_every_light_support_obeys_the_limits_from_some_block(n, blocks, weight):
    limits = {block_start(n, blocks, start): earliest_positions(n, blocks, start, weight) for start in range(blocks)}

    def obeys(support, first):
        return all(map(int.__ge__, sorted((position - first) % n for position in support), limits[first]))

    supports = [support for size in range(1, weight + 1) for support in combinations(range(n), size)]
    assert all(any(obeys(support, first) for first in limits) for support in supports)
    assert blocks == 1 or not all(obeys(support, 0) for support in supports)
