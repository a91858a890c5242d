"""Random variables, fitting, and the reliability of components and systems.

The names below load on first use, so that importing one module does not import them all.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from structrel.probability.distributions import distribution as distribution
    from structrel.probability.first_order import form as form
    from structrel.probability.first_order import inverse_form as inverse_form
    from structrel.probability.moments import fosm as fosm
    from structrel.probability.moments import rosenblueth as rosenblueth
    from structrel.probability.problem import Problem as Problem
    from structrel.probability.sampling import importance_sampling as importance_sampling
    from structrel.probability.sampling import monte_carlo as monte_carlo
    from structrel.probability.second_order import sorm as sorm
    from structrel.probability.subset import subset_simulation as subset_simulation

_MODULES = {
    "distribution": "distributions",
    "Problem": "problem",
    "fosm": "moments",
    "rosenblueth": "moments",
    "form": "first_order",
    "inverse_form": "first_order",
    "sorm": "second_order",
    "monte_carlo": "sampling",
    "importance_sampling": "sampling",
    "subset_simulation": "subset",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)
