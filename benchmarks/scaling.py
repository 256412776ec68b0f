"""Threads, memory and start-up of the verify command; and the cost of rebuilding the longest codes."""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.common import MANAGE, ROOT, header, row, run
from tests.helpers import example, random_code
from verify.constructions.stabilizer import describe
from verify.documents import described

RANDOM_CODES = [(3, 70, 20, 12), (2, 112, 24, 15), (2, 200, 100, 11)]
LONGEST = [
    {"construction": "extension-field", "q": 9, "degree": 2, "length": 405, "dimension": 40},
    {"construction": "extension-field", "q": 7, "degree": 2, "length": 196, "dimension": 13},
    example("extension-field-252-204-7"),
]


def main(path: Path) -> None:
    def verify(description: object, *flags: str) -> tuple[float, float, dict[str, Any]]:
        path.write_text(json.dumps(description))
        seconds, memory, output = run([*MANAGE, "verify", path, "--json", *flags])
        return seconds, memory, json.loads(output)

    proofs = [describe(random_code(q, n, n - k, 0)) | {"claim": {"d": d}} for q, n, k, d in RANDOM_CODES]
    header("Proof", "One thread, s", "Two threads, s", "Speed-up", "Peak, MiB")
    for description in proofs:
        verify(description, "--time-limit=1")  # compiles
        (_, _, one), (_, memory, two) = (verify(description, f"--threads={threads}") for threads in (1, 2))
        name = f"[[{one['n']},{one['k']}]]_{one['q']}, d >= {one['d_lower']}"
        row(name, one["seconds"], two["seconds"], one["seconds"] / two["seconds"], memory)

    longer = describe(random_code(2, 200, 100, 0)) | {"claim": {"d": 14}}
    predicted = verify(longer, "--estimate", "--threads=1")[2]["estimated_seconds"]
    seconds, memory, _ = verify(longer, "--threads=2", "--time-limit=60")
    print(f"\nA proof predicted at {predicted:,.0f} s, run for {seconds:.0f} s on two threads: peak {memory:.0f} MiB")

    five = [*MANAGE, "verify", ROOT / "fixtures" / "examples" / "stabilizer-5-1-3.json"]
    ours, imports = (
        min(run(each)[0] for _ in range(5)) for each in (five, [sys.executable, "-c", "import numba, django"])
    )
    print(
        f"verify on five qubits: {ours:.2f} s; importing numba and django: {imports:.2f} s; ratio {ours / imports:.1f}"
    )

    header("Rebuilt and confirmed", "Whole process, s", "Peak, MiB")
    for description in map(described, LONGEST):
        verify(description, "--time-limit=0")
        seconds, memory, result = verify(description, "--time-limit=0")
        row(f"[[{result['n']},{result['k']},{result['d_lower']}]]_{result['q']}", seconds, memory)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(Path(folder, "code.json"))
