"""Mistakes that give the right answer to another problem."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ntt._check import inputs, layouts
from ntt._check.causes import estimates
from ntt._check.causes.evidence import Evidence, Suspect, each
from ntt._check.cosines import DEFINITIONS, Mirrored
from ntt._check.transforms import Fourier, RealInverse, Transform

_LONGEST_SEARCH = 1 << 16  # terms, for which each other type is tried with another norm too
_MOST_AXES = 4  # with more, there are too many ways to choose among them


def other_layout(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    if problem.layout is None or len(problem.axes) > 1:
        return
    for layout in *layouts.LAYOUTS, layouts.PACKED_PAIRS:
        other = replace(problem, layout=layout)
        fits = layouts.suits(layout, problem.periods[0]) and other.shape == evidence.result.shape
        if fits and layout != problem.layout:
            name = "packed" if layout == layouts.PACKED_PAIRS else layout
            clause = f"the values are in the {name} layout, so pass layout={name!r}"
            yield [clause], estimates.stored(other, estimates.unstored(problem, evidence.truth))


def misread_layout(problem: RealInverse, evidence: Evidence) -> Iterator[Suspect]:
    """The check has unpacked x from one layout, and the code may have taken it for another."""
    parts, axis = inputs.parted(evidence.operands[0] + 0j), problem.axes[0] + 1
    packed = [name for name in layouts.LAYOUTS[1:] if layouts.suits(name, problem.n)]
    for meant, taken in itertools.permutations(packed, 2) if len(problem.axes) == 1 else ():
        misread = layouts.unpacked(layouts.stored(parts, axis, meant, problem.n), axis, taken)
        clause = f"x was read in the {taken} layout, not the {meant} one, so pass layout={taken!r}"
        yield [clause], evidence.with_operand("x", inputs.joined(misread))


def other_bins(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """All of a spectrum for half of it, the reverse, or half of it without its last bin."""
    if problem.layout is None and len(problem.x.parts) == 1:
        clause = "this is half of the spectrum, so check it with rfft or rfftn"
        yield from evidence.of(clause, replace(problem, layout="complex"))
    if problem.layout == "complex":
        clause = "this is the whole spectrum, so check it with fft or fftn"
        yield from evidence.of(clause, replace(problem, layout=None))
        shorter = np.delete(evidence.truth, -1, problem.axes[-1])
        if shorter.shape == evidence.result.shape:
            yield (
                [f"the {'last' if problem.periods[-1] % 2 else 'Nyquist'} bin is missing"],
                shorter,
            )


def other_type(problem: Mirrored, evidence: Evidence) -> Iterator[Suspect]:
    """Where the norm is not just a factor apart, it is tried as well."""
    direction = "forward" if problem.inverse else "inverse"
    clause = f"this is the {direction} transform, so pass inverse={not problem.inverse}"
    yield from evidence.of(clause, replace(problem, inverse=not problem.inverse))
    norms = problem.norm, "backward" if problem.norm == "ortho" else "ortho"
    for norm, (family, number) in itertools.product(norms, DEFINITIONS):
        other, clauses = replace(problem, family=family, type=number, norm=norm), []
        if (family, number) != (problem.family, problem.type):
            name = f"{'an inverse' if problem.inverse else 'a'} {family.upper()} of type {number}"
            clauses.append(f"this is {name}, not of type {problem.type}")
        if family != problem.family:
            clauses = [f"this is {name}, not a {problem.family.upper()}"]
        if norm != problem.norm:
            clauses.append(f"the normalisation is that of norm={norm!r}")
        is_affordable = len(clauses) == 1 or problem.n <= _LONGEST_SEARCH
        if clauses and is_affordable and all(other.periods):
            yield clauses, estimates.answer(other, *evidence.operands)


def other_length(problem: RealInverse, evidence: Evidence) -> Iterator[Suspect]:
    """Two lengths have equally many values in their spectra."""
    n = problem.n ^ 1
    if n:
        option = f"n={n}" if len(problem.axes) == 1 else f"s={(*problem.periods[:-1], n)}"
        clause = f"this is the inverse for {n} terms, so pass {option}"
        yield from evidence.of(clause, replace(problem, n=n))


def other_axes(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    every = range(len(problem.x.shape))
    if isinstance(problem, RealInverse) or len(every) > _MOST_AXES or not problem.x.parts.size:
        return
    is_half = isinstance(problem, Fourier) and problem.layout is not None
    takes_several = isinstance(problem, Fourier) and problem.layout in (None, "complex")
    for count in range(1, len(every) + 1 if takes_several else 2):
        for chosen in itertools.combinations(every, count):
            for last in chosen if is_half else chosen[-1:]:
                axes = (*(axis for axis in chosen if axis != last), last)
                other, clause = replace(problem, axes=axes), _axes_clause(problem, axes, is_half)
                layout = other.layout if isinstance(other, Fourier) else None
                if clause and all(other.periods) and layouts.suits(layout or "", other.periods[-1]):
                    yield from evidence.of(clause, other)


def _axes_clause(problem: Transform, axes: tuple[int, ...], is_half: bool) -> str:
    def named(axes: set[int]) -> str:
        return f"{'axis' if len(axes) == 1 else 'axes'} {' and '.join(map(str, sorted(axes)))}"

    meant, used = {*problem.axes}, {*axes}
    if used < meant:
        return f"the transform missed {named(meant - used)}, and went only along {named(used)}"
    if used != meant:
        return f"the transform went along {named(used)}, not along {named(meant)}"
    if is_half and axes[-1] != problem.axes[-1]:
        return f"the half spectrum is along axis {axes[-1]}, not along axis {problem.axes[-1]}"
    return ""


def swapped_axes(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """Row-column code transposes between its passes, and may forget to do so back."""
    every = range(len(problem.shape))
    for order in itertools.permutations(every) if len(every) <= _MOST_AXES else ():
        moved = [axis for axis in every if order[axis] != axis]
        if moved and tuple(problem.shape[axis] for axis in order) == evidence.result.shape:
            clause = f"the axes are transposed, into the order {order}"
            if len(moved) == 2:
                clause = f"axes {moved[0]} and {moved[1]} are swapped, as in a transpose"
            yield [clause], evidence.truth.transpose(order)


def misread_shape(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """In C, the shape of an array is an argument of its own."""
    shape, (x,) = problem.x.shape, evidence.operands
    if problem.layout is not None or not 1 < len(problem.axes) == len(shape):
        return
    mistakes = {
        (math.prod(shape),): "the array was transformed as one flat sequence",
        shape[::-1]: f"the axes' lengths are swapped: x was read as {each(shape[::-1])}",
    }
    for seen, clause in mistakes.items():
        if seen != shape:
            other = replace(problem, axes=tuple(range(len(seen))))
            yield [clause], estimates.answer(other, x.reshape(seen)).reshape(shape)


def between_passes(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """Row-column code keeps the result of its first pass in a buffer."""
    if problem.layout is not None or len(problem.axes) != 2:
        return
    for first, second in itertools.permutations(replace(problem, axes=(i,)) for i in problem.axes):
        buffer, (axis,) = estimates.answer(first, *evidence.operands), first.axes
        yield [f"both passes went along axis {axis}"], estimates.answer(first, buffer)
        clause = f"the imaginary parts were dropped after the pass along axis {axis}"
        yield [clause], estimates.answer(second, buffer.real)
