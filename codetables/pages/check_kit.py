"""check.zip: a code's matrix, the independent checker, and a note on how to run it."""

import io
from importlib.resources import files
from textwrap import fill
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from codetables.submissions import pools
from codetables.table.derivations import Derivation
from codetables.templatetags.sentences import proof_sentence
from verify.distance.durations import duration

DEFAULT_LIMIT, WITHIN_REACH = 3600, 86400  # seconds


def _outlook(seconds: float | None) -> str:
    if seconds is None or seconds > WITHIN_REACH:
        return (
            "This distance is out of the checker's reach, so it will give up. With a smaller D it still checks the "
            "rank, that the rows commute, and that smaller distance. The bound stands on the proof below alone."
        )
    advice = f" That is above its usual limit, so add --seconds {10 * WITHIN_REACH}." * (3 * seconds > DEFAULT_LIMIT)
    time = "a few seconds" if seconds < 3 else f"about {duration(seconds + 3)}"
    return f"It should take {time} on one core, and needs up to 1 GB of memory.{advice}"


def _readme(derivation: Derivation, seconds: float | None, address: str) -> str:
    """It holds no text that a user wrote."""
    code, steps = derivation.parameters, []
    for line in derivation.lines:
        steps.append(f"{line.text}: {line.result}_{line.result.q}.")
        if line.code:
            steps[-1] += f" {proof_sentence(line.code)}" + " The checker has proved it too." * line.code.is_proved_twice
    paragraphs = [
        f"code.matrix is the stabilizer of the {code}_{code.q} code at {address}",
        f"    pip install numpy numba\n    python check.py code.matrix {code.d}",
        "The exit status is 0 if the distance is at least that, 1 if not, and 2 if the checker gives up. "
        "check.py explains its argument, and shares no code with the site's own engine.",
        _outlook(seconds),
        "What stands behind the bound on the site:" if steps else "The trivial code needs no proof.",
        *steps,
    ]
    return "\n\n".join(each if "\n" in each else fill(each, 100, break_on_hyphens=False) for each in paragraphs) + "\n"


def check_zip(derivation: Derivation, address: str) -> bytes:
    kit = pools.kit(derivation.recipe(), derivation.parameters.d)
    contents = {
        "README.txt": _readme(derivation, kit["seconds"], address),
        "check.py": files("verify.checker").joinpath("check.py").read_text("utf-8"),
        "code.matrix": kit["matrix"],
    }
    return zip_of(contents)


def zip_of(contents: dict[str, str]) -> bytes:
    with ZipFile(file := io.BytesIO(), "w") as archive:
        for name, text in contents.items():
            (entry := ZipInfo(name)).external_attr = 0o100644 << 16
            archive.writestr(entry, text, ZIP_DEFLATED)
    return file.getvalue()
