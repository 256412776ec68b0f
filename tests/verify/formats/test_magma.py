import pytest

from tests.helpers import example
from tests.verify.formats.samples import read
from verify import formats, prove
from verify.constructions import build


@pytest.mark.parametrize(
    "name", ["hermitian-qt-22-6-6", "symplectic-qc-40-5-10", "trace-symplectic-qc-47-24-8", "css-qt-15-7-3"]
)
def test_magma_has_the_polynomials_and_reads_back(name):
    built = build(example(name))
    text = formats.write(built, "magma")
    assert "QuasiTwistedCyclicCode" in text and read(text).fingerprint == built.code.fingerprint


@pytest.mark.parametrize("name", ["bivariate-bicycle-72-12-6", "quasi-polycyclic-36-22-3", "concatenated-16-6-4"])
def test_other_constructions_read_back(name):
    built = build(example(name))
    assert read(formats.write(built, "magma")).fingerprint == built.code.fingerprint


@pytest.mark.parametrize(
    ("script", "parameters"),
    [
        ("P<x> := PolynomialRing(GF(2)); C := CyclicCode(7, x^3 + x + 1); Q := CSSCode(C, Dual(C));", (7, 1, 3)),
        (
            "F<w> := GF(4); P<x> := PolynomialRing(F); Q := QuantumCode(CyclicCode(5, x^3 + w^2*x^2 + w^2*x + 1));",
            (5, 1, 3),
        ),
        (
            "F<w> := GF(4); P<x> := PolynomialRing(F); Q := QuantumCode(AdditiveCyclicCode(12, w + x + x^3 + x^6 + x^9 + x^11));",
            (12, 0, 6),
        ),
        ("Q := QuantumCode(PolygonGraph(5));", (5, 0, 3)),
    ],
)
def test_classic_codes_by_magmas_constructors(script, parameters):
    code = read(script)
    assert (code.n, code.k, prove(code).exact_distance) == parameters
