"""What a label says about the operators under it."""

import re
from typing import Literal

Role = Literal["stabilizer", "logical operator", "destabilizer", "witness", "gauge", "unknown"]
_ROLES: dict[Role, str] = {
    "gauge": r"\bgauge",
    "destabilizer": r"destabili[sz]|anti-?stabili[sz]|pure errors?",
    "witness": r"^\W*(?:witness|(?:min(?:imum)?|low)[ -]weight|errors?\b)",
    "logical operator": r"^\W*(?:[xz](?:[ _-]?type)?[ _]?)?(?:(?:encoded [xz]|logicals?|observables?|𝓛|ℒ)"
    r"(?:[ _-]?(?:operators?|ops|basis|paulis?|[xz]s?|type|and))*"
    r"|[lo](?:_?[xz])?|(?<=[xz_])(?:l|bar)|bar_?[xz])[_0-9]*\W*$",
    "stabilizer": r"stab|gen|check|parity|plaq|star|face|vertex|loop|link|row|matri|code|pauli|symplectic|half|part"
    r"|^\W*(?:[hgs]_?)?[xz](?![a-z])|^\W*[^\W\d_tw](?:_?[a-z0-9]{1,4}(?<![a-z]{2}))?\W*$|^\W*[0-9]*\W*$",
}


def role_of(label: str) -> Role:
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", label[:200]).lower()
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), "unknown")
