"""The label of results whose inputs are not all real."""

from collections.abc import Iterable


def inputs_label(reconstructed: Iterable[str], origins: Iterable[str] = ()) -> str:
    """What is not real in the inputs of a result."""
    synthetic = ["synthetic records"] if "synthetic" in set(origins) else []
    return "; ".join([*synthetic, *(f"reconstructed {name}" for name in reconstructed)])
