"""Prove a stored code again, trusting nothing that was stored with it."""

from fractions import Fraction

from verify.constructions import build
from verify.distance import clock
from verify.distance.proof import ProofError
from verify.distance.prover import Prover
from verify.documents import Entry, WitnessCheck


def recheck(entry: Entry, time_limit: float, threads: int = 1) -> bool:
    """False if time ran out. Raises ProofError or InvalidInput if something stored is wrong."""
    deadline, built, stored = clock.now() + time_limit, build(entry["description"], is_stored=True), entry["proof"]
    code = built.code
    found = code.fingerprint, code.q, code.n, code.k, code.is_css, len(code.idle_positions)
    if found != (stored["fingerprint"], entry["q"], entry["n"], Fraction(entry["k"]), entry["is_css"], entry["idle"]):
        raise ProofError(f"the description now builds another code, {code}")
    prover = Prover(code, built.theorem)
    prover.absorb_text(stored["witness"])
    proof = prover.advance(stored["d_lower"], deadline - clock.now(), threads)
    if not stored["d_lower"] <= proof.d_upper <= stored["d_upper"]:
        raise ProofError(f"the lightest witness has weight {proof.d_upper}, outside the stored interval")
    purity = proof
    if proof.pure_to < stored["pure_to"] <= proof.d_lower:
        purity = Prover(code).advance(stored["pure_to"], deadline - clock.now(), threads)
    if (purity.stabilizer_weight or stored["pure_to"]) < stored["pure_to"]:
        raise ProofError(f"a stabilizer of weight {purity.stabilizer_weight} contradicts the stored purity")
    return proof.d_lower >= stored["d_lower"] and purity.pure_to >= stored["pure_to"]


def second_check(entry: Entry, seconds: float) -> WitnessCheck:
    """A long witness search from scratch. It uses none of the exhaustive methods, so it does not share their faults."""
    prover = Prover(build(entry["description"], is_stored=True).code)
    prover.look_for_witness(seconds, seed=1)
    if prover.proof.d_upper < entry["proof"]["d_lower"]:
        raise ProofError(f"{prover.code} has a logical operator of weight {prover.proof.d_upper}")
    return {"method": "witness search", "seconds": seconds, "lightest": prover.proof.d_upper}
