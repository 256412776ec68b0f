import numpy as np

from tests.helpers import ROOT, SHARED, needs_shared
from verify.bounds.programs import lp_results
from verify.bounds.upper import upper_bounds

RESULTS = ROOT / "fixtures" / lp_results.FILE_NAME


@needs_shared
def test_upper_bounds_against_codetables():
    n, k, lower, upper = np.loadtxt(
        SHARED / "data" / "codetables-2026-11-04.csv", int, delimiter=",", skiprows=1, usecols=(1, 2, 3, 4)
    ).T
    ours = upper_bounds(2, n, k, lp_results.forbidden(RESULTS, 2))[0]
    assert (ours >= lower).all()
    assert (ours > upper)[n <= 100].sum() == 14  # these rest on special proofs, which the site cites
    assert (ours <= upper)[n > 100].mean() >= 0.99 and np.maximum(ours - upper, 0)[n > 100].mean() <= 0.1
