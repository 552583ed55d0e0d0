"""Where the errors lie, for a result that no known mistake reproduces."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array
from ntt._check import tolerances
from ntt._check.causes import factors
from ntt._check.causes.estimates import negated_indices
from ntt._check.causes.evidence import Evidence, Side
from ntt._check.comparison import Comparison, l2_norm

_LISTED = 6  # indices, at most
_OCTAVES = 128  # below the largest error, in which others are told apart
_GAP = 2  # octaves that must be nearly empty between the right entries and the wrong ones
_WEIGHTS = {"zero": 0, "negated": -1, "doubled": 2, "halved": 0.5}
_FILL = 0.7  # the share of a pattern's places that must be wrong


def outliers(sizes: Array, noise: float) -> Iterator[Array]:
    """Masks of the errors that stand out from the rest, the smallest mask first.

    The rest is so small that its norm would be within `noise` if all entries were like it.
    """
    largest = sizes.max()
    if not 0 < largest < math.inf:
        return
    octaves = np.minimum(np.log2(largest / sizes), _OCTAVES).astype(np.intp)
    counts = np.bincount(octaves.ravel(), minlength=_OCTAVES + 1)
    squares = np.bincount(octaves.ravel(), np.square(sizes).ravel(), _OCTAVES + 1)
    for last in np.flatnonzero(counts[:_OCTAVES]):
        wrong, right = counts[: last + 1].sum(), counts[last + 1 :].sum()
        is_apart = 20 * counts[last + 1 : last + 1 + _GAP].sum() < min(wrong, right)
        if is_apart and math.sqrt(squares[last + 1 :].sum() * sizes.size / right) <= noise:
            yield octaves <= last


class Place(NamedTuple):
    sentence: str
    entries: int  # how many it takes to be wrong
    is_narrow: bool  # whether at least half are right, which no loss of digits would leave so


def of_errors(comparison: Comparison, evidence: Evidence, is_whole: bool) -> Place | None:
    """In the result, or in an operand that would give this result, wherever they are fewer."""
    found = [_in_the_result(comparison, evidence, is_whole)]
    if found[0] is None or found[0].entries > 1:
        found += [_in_an_operand(side, evidence) for side in evidence.sides[1:]]
    return min(filter(None, found), key=lambda place: place.entries, default=None)


def _wrong_entries(comparison: Comparison, evidence: Evidence) -> tuple[Array, list[str]]:
    """Those without which the result would pass, and a clause if it would in a coarser format."""
    log_sizes = comparison.errors.log_sizes()
    for clauses, precision in evidence.formats:
        limits = comparison.limits(precision)
        if evidence.tolerance:
            sizes_of_truth = comparison.sizes(precision, comparison.true_norms)
            limits = tolerances.within_tolerance(evidence.tolerance, sizes_of_truth)
        if comparison.is_within(limits):
            break
        # Each slice has a limit of its own, and all count in units of that.
        sizes = np.exp2(np.minimum(log_sizes - limits.norm, 500))
        for wrong in outliers(sizes, math.sqrt(limits.norm.size)):
            if comparison.is_within(limits, ignoring=wrong):
                return wrong, clauses
    return np.ones(log_sizes.shape, bool), []


def _in_the_result(comparison: Comparison, evidence: Evidence, is_whole: bool) -> Place | None:
    wrong, clauses = _wrong_entries(comparison, evidence)
    if is_whole and (misrounded := comparison.misrounded()).any():
        wrong, clauses = misrounded, []
    count = int(np.count_nonzero(wrong))
    side = evidence.sides[0]._replace(expected=evidence.truth, seen=evidence.result)
    others = {"as in x, untransformed": evidence.operands[0]} if len(evidence.names) == 1 else {}
    fate = _fate(side, wrong, evidence.problem.axes, others)
    if count == wrong.size:
        if not fate or count == 1:
            return None
        sentence = f"All the entries have this in common{fate}."
    elif 4 * count > 3 * wrong.size > 3 * _LISTED:
        errors = abs(evidence.result - evidence.truth)
        by_chance = wrong.size * errors[~wrong].max() / np.median(errors)
        if wrong.size - count < np.clip(30 * by_chance, 2, _LISTED) and not fate:
            return None
        sentence = (
            f"Only {_share(~wrong, 'entries')} right, {_where(~wrong)}. The rest are wrong{fate}."
        )
    else:
        sentence = f"Only {_share(wrong, 'entries')} wrong, {_where(wrong)}{fate}."
    sentence += "".join(f" Besides, {clause}." for clause in clauses)
    return Place(sentence=sentence, entries=count, is_narrow=2 * count <= wrong.size + 1)


def _in_an_operand(side: Side, evidence: Evidence) -> Place | None:
    for wrong in outliers(abs(side.seen - side.expected), side.noise):
        count = int(np.count_nonzero(wrong))
        if 2 * count > wrong.size + 1 or count == wrong.size:
            break
        if evidence.is_given_by(side.onward(np.where(wrong, side.seen, side.expected))):
            fate = _fate(side, wrong, evidence.problem.axes, {})
            terms = f"{_share(wrong, 'terms')} different, {_where(wrong)}{fate}"
            sentence = f"This is the right result for another {side.name}, in which {terms}."
            return Place(sentence=sentence, entries=count, is_narrow=True)
    return None


def _share(mask: Array, noun: str) -> str:
    count = np.count_nonzero(mask)
    return f"{count} of the {mask.size} {noun} {'is' if count == 1 else 'are'}"


def _fate(side: Side, wrong: Array, axes: tuple[int, ...], others: dict[str, Array]) -> str:
    """What all the wrong entries have in common, as a clause to append, or nothing."""
    got, due = side.seen[wrong], side.expected[wrong]
    error = l2_norm(got - due)
    limit = side.noise if 30 * side.noise < error else error / 1000
    if not side.is_input:  # a zero in the result is exact, and other tiny values would fit anything
        limit = min(limit, l2_norm(got) / 30)

    def fates() -> Iterator[tuple[str, Array]]:
        for name, weight in _WEIGHTS.items():
            yield name, weight * due
        yield "conjugated", due.conj()
        yield from ((name, x[wrong]) for name, x in others.items() if x.shape == wrong.shape)
        if len(got) > 2:
            factor = factors.fitted(got, due)
            yield f"{factors.shown(factor)} times the right ones", factor * due
            yield "all off by the same amount", due + (got - due).mean()
            yield "in reverse order", due[::-1]
        if len(got) > 2 and negated_indices(wrong, axes)[wrong].mean() < 0.5:
            images = negated_indices(side.seen, axes)[wrong]
            yield "mirror images of the others", images
            yield "conjugate mirror images of the others, as for a real signal", images.conj()
        if min(l2_norm(due.real), l2_norm(due.imag)) > 30 * limit:
            yield "real", due.real
            yield "wrong only in the imaginary part", due.real + 1j * got.imag
            yield "wrong only in the real part", got.real + 1j * due.imag
            if len(got) > 2:
                yield "right in magnitude, and wrong only in phase", got * abs(due / got)

    subject = "it is" if len(got) == 1 else "they are"
    return next((f": {subject} {name}" for name, x in fates() if l2_norm(got - x) <= limit), "")


def _where(mask: Array) -> str:
    """A region that holds all the marked entries."""
    if mask.ndim > 1 and np.count_nonzero(mask) <= _LISTED // 2:
        return f"at {_listed([tuple(index) for index in np.argwhere(mask).tolist()])}"
    regions = []
    for axis, n in enumerate(mask.shape):
        indices = np.flatnonzero(np.moveaxis(mask, axis, 0).reshape(n, -1).any(axis=1))
        one, several = "at index", "at indices"
        if mask.ndim == 2:
            one, several = ("in column", "in columns") if axis else ("in row", "in rows")
        if len(indices) < n:
            region = f"{one if len(indices) == 1 else several} {_pattern(indices, n)}"
            regions.append(region + f" along axis {axis}" * (mask.ndim > 2))
    return ", and ".join(regions) or f"the first at {tuple(np.argwhere(mask)[0].tolist())}"


def _pattern(indices: Array, n: int) -> str:
    """A few runs, or runs that recur with a period, or else only the first and the last."""
    first, last = int(indices[0]), int(indices[-1])
    density = len(indices) / (last - first + 1)
    span = f"{first} to {last}" if density == 1 else f"between {first} and {last}"
    if len(indices) <= 3:
        return _listed(_runs(indices))
    if abs(last - first + 1 - n / 2) <= 1 and (last <= n / 2 or first >= n // 2):
        span += f" (the {'lower' if last <= n / 2 else 'upper'} half)"
    starts = indices[np.diff(indices, prepend=-2) > 1]
    periods = {int(np.gcd.reduce(indices - first)), *(starts[1 : 2 * _LISTED] - starts[0]).tolist()}
    periods |= {*np.diff(starts[:_LISTED]).tolist(), *(1 << k for k in range(n.bit_length()))}
    fills = {}
    for period in sorted(p for p in periods if 1 < p <= (last - first + 1) * 2 / 3):
        residues = np.flatnonzero(np.bincount(indices % period))
        places = ((last - residues) // period - (first - 1 - residues) // period).sum()
        if len(residues) < period and np.count_nonzero(np.diff(residues) > 1) < _LISTED:
            fills[period] = len(indices) / places, residues
    best = max(fills, key=lambda period: round(fills[period][0], 1), default=None)
    if best is not None and fills[best][0] >= max(_FILL, density + 0.1):
        within = f", from {first} to {last}" * (first >= best or last < n - best)
        return f"{_listed(_runs(fills[best][1]), 'or')} modulo {best}{within}"
    return _listed(_runs(indices)) if 1 < len(starts) <= _LISTED and density < 0.9 else span


def _runs(indices: Array) -> list[str]:
    runs = []
    for run in np.split(indices, np.flatnonzero(np.diff(indices) > 1) + 1):
        runs += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else [str(k) for k in run]
    return runs


def _listed(items: list[str] | list[tuple[int, ...]], word: str = "and") -> str:
    *others, last = map(str, items)
    return f"{', '.join(others)} {word} {last}" if others else last
