import pytest

from verify.algebra.curves import parse_curve
from verify.algebra.field import GF
from verify.search.good_curves import CURVES


@pytest.mark.parametrize("r", [2, 3, 4, 5])
def test_a_hermitian_curve_has_its_known_points_and_genus(r):
    curve = parse_curve(f"y^{r} + y = x^{r + 1}", GF(r * r))
    assert (len(curve.points), curve.genus) == (r**3, r * (r - 1) // 2)


def test_the_curves_of_the_search_beat_the_line_and_obey_hasse_and_weil():
    for order, equations in CURVES.items():
        for curve in (parse_curve(equation, GF(order)) for equation in equations):
            assert order < len(curve.points) <= order + 2 * curve.genus * order**0.5
