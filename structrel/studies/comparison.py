"""Setting our values beside published ones, with a status that the numbers decide."""

import math
from typing import Any

_ROUND_OFF = 1e-9  # lets a difference of exactly one tolerance pass


def compare(
    *,
    source: str,
    case: str,
    quantity: str,
    published: float,
    computed: float,
    tolerance: float,
    recomputed: float | None = None,
    recomputed_tolerance: float | None = None,
    reconstructed: bool = False,
    note: str = "",
    note_es: str = "",
) -> dict[str, Any]:
    """One row of comparison.csv. Tolerances are absolute.

    `recomputed` is an independent calculation from the source's inputs, which ours must match
    within `recomputed_tolerance` (by default `tolerance`) before the source is called wrong.
    `reconstructed` says that inputs or method had to be inferred, so it cannot be called wrong.
    """
    allowed = tolerance if recomputed_tolerance is None else recomputed_tolerance
    if _agree(computed, published, tolerance):
        status = "reproduced"
    elif recomputed is not None and _agree(computed, recomputed, allowed):
        status = "approximated" if reconstructed else "erratum"
    elif recomputed is None and reconstructed and math.isfinite(computed):
        status = "approximated"
    else:
        status = "differs"
    return {
        "source": source,
        "case": case,
        "quantity": quantity,
        "published": published,
        "computed": computed,
        "tolerance": tolerance,
        "ratio": computed / published if published else math.nan,
        "status": status,
        "note": note,
        "note_es": note_es,
    }


def _agree(value: float, expected: float, tolerance: float) -> bool:
    return abs(value - expected) <= tolerance * (1 + _ROUND_OFF)
