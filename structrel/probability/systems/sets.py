"""Systems of components that either work or fail, described by path sets or cut sets.

A system works if every component of some path set works, and fails if every component of some
cut set fails.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import cache
from typing import TypeVar

from structrel.errors import InputError

Name = TypeVar("Name", bound=Hashable)

_MAX_SETS = 5_000


def minimal_sets(sets: Iterable[Iterable[Name]]) -> list[frozenset[Name]]:
    """The sets that contain no other, smallest first."""
    kept: list[frozenset[Name]] = []
    for candidate in sorted(map(frozenset, sets), key=lambda s: (len(s), sorted(map(str, s)))):
        if not any(smaller <= candidate for smaller in kept):
            kept.append(candidate)
    return kept


def dual_sets(sets: Iterable[Iterable[Name]]) -> list[frozenset[Name]]:
    """The minimal path sets of a system given by its cut sets, or the reverse."""
    duals: list[frozenset[Name]] = [frozenset()]
    for given in minimal_sets(sets):
        grown = {dual if dual & given else dual | {name} for dual in duals for name in given}
        if len(grown) > _MAX_SETS:
            raise InputError(f"the system has too many path or cut sets: over {_MAX_SETS:,}")
        duals = minimal_sets(grown)
    return duals


def independent_probability(
    cut_sets: Iterable[Iterable[Name]], probabilities: Mapping[Name, float]
) -> float:
    """The exact probability of failure with independent components, by pivotal decomposition."""
    cuts = frozenset(minimal_sets(cut_sets))
    for name in {name for cut in cuts for name in cut}:
        if not 0 <= probabilities.get(name, math.nan) <= 1:
            raise InputError(f"component {name} needs a probability of failure between 0 and 1")

    @cache
    def fails(remaining: frozenset[frozenset[Name]]) -> float:
        if not remaining or frozenset() in remaining:
            return float(bool(remaining))
        counts = Counter(name for cut in remaining for name in cut)
        pivot = max(counts, key=lambda name: (counts[name], str(name)))
        if_failed = frozenset(minimal_sets(cut - {pivot} for cut in remaining))
        if_working = frozenset(cut for cut in remaining if pivot not in cut)
        pf = probabilities[pivot]
        return pf * fails(if_failed) + (1 - pf) * fails(if_working)

    return fails(cuts)


def k_out_of_n_probability(k: int, n: int, pf: float) -> float:
    """The probability that fewer than k of n independent, alike components work."""
    from scipy.special import bdtrc

    if not (1 <= k <= n and 0 <= pf <= 1):
        raise InputError("a k-out-of-n system needs 1 ≤ k ≤ n and a probability between 0 and 1")
    return float(bdtrc(n - k, n, pf))
