"""What can happen to an array on its way in or out: to its parts, its order or its layout."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ntt._base.types import Array, Shape
from ntt._check.causes import estimates
from ntt._check.causes.evidence import Evidence, Suspect, are_near, each, origins
from ntt._check.comparison import l2_norm
from ntt._check.cosines import Mirrored
from ntt._check.problem import Problem
from ntt._check.transforms import Fourier, RealInverse, Transform

_SHOWN = 3  # entries of an order that has no name


class Change(NamedTuple):
    """A mistake that may befall the result or an operand, whose name goes into the braces.

    It also applies to a stack of such arrays.
    """

    of_result: str
    of_operand: str
    apply: Callable[[Array], Array]


_OF_PARTS = [
    Change(
        of_result="the real and imaginary parts are swapped",
        of_operand="the real and imaginary parts of {} are swapped",
        apply=lambda values: 1j * values.conj(),
    ),
    Change(of_result="the values are conjugated", of_operand="{} was conjugated", apply=np.conj),
    Change(
        of_result="the imaginary parts were dropped",
        of_operand="the imaginary parts of {} were dropped",
        apply=np.real,
    ),
]


def only_a_factor(_: Problem, evidence: Evidence) -> Iterator[Suspect]:
    """Every suspect is tried with a constant factor, and so is the truth."""
    yield [], evidence.truth


def changes(problem: Problem, values: Array) -> Iterator[Change]:
    """Those that can befall such an array. An order changes along all the axes, or along one."""
    if np.iscomplexobj(values):
        yield from _OF_PARTS
    if not isinstance(problem, Transform):
        return
    choices = {problem.axes: ""}
    if len(problem.axes) > 1:
        choices.update({(axis,): f" along axis {axis}" for axis in problem.axes})
    for axes, where in choices.items():
        from_the_end = [axis - values.ndim for axis in axes]
        for name, order in _orders([values.shape[axis] for axis in axes]):
            yield Change(
                of_result=f"the order{where} is {name}",
                of_operand=f"{{}} was read in an order{where} that is {name}",
                apply=functools.partial(_in_order, axes=from_the_end, order=order),
            )


def _orders(lengths: list[int]) -> Iterator[tuple[str, Callable[[int], Array]]]:
    yield "shifted, as by fftshift", lambda n: np.fft.fftshift(np.arange(n))
    if any(n % 2 for n in lengths):
        yield "shifted, as by ifftshift", lambda n: np.fft.ifftshift(np.arange(n))
    for radix in 2, 3, 4, 5, 8:
        if max(lengths) > radix and all(radix ** round(math.log(n, radix)) == n for n in lengths):
            name = "bit-reversed" if radix == 2 else f"digit-reversed in base {radix}"
            yield name, functools.partial(_digit_reversal, radix=radix)
    yield "reversed", lambda n: np.arange(n)[::-1]


def _digit_reversal(n: int, radix: int) -> Array:
    order = np.zeros(1, int)
    while len(order) < n:
        order = np.add.outer(np.arange(radix), radix * order).ravel()
    return order


def _in_order(values: Array, axes: list[int], order: Callable[[int], Array]) -> Array:
    for axis in axes:
        values = values.take(order(values.shape[axis]), axis)
    return values


def of_the_result(problem: Problem, evidence: Evidence) -> Iterator[Suspect]:
    truth = evidence.truth
    for change in changes(problem, truth + 0j if np.iscomplexobj(evidence.result) else truth):
        yield [change.of_result], change.apply(truth)
    yield ["these are the magnitudes of the values"], abs(truth)
    yield ["these are the squared magnitudes of the values"], abs(truth) ** 2 / evidence.one
    if isinstance(problem, Transform):
        yield ["the result is x itself, untransformed"], evidence.operands[0]
    for fate, rounded in estimates.TO_WHOLE.items() if evidence.is_whole else ():
        yield [f"the values were {fate}"], estimates.on_parts(rounded, truth, evidence.one)


def additions(problem: Problem, evidence: Evidence) -> Iterator[Suspect]:
    """What may have been in the output buffer before the sums."""
    truth, x = evidence.truth, evidence.operands[0]
    yield ["every value is off by the same amount"], truth + (evidence.result - truth).mean()
    if x.shape == truth.shape:
        yield [f"{evidence.names[0]} itself was added to the values"], truth + x


def on_top_of(suspects: list[Suspect], evidence: Evidence) -> Iterator[Suspect]:
    """Each change of the result, after each of these other mistakes."""
    if not suspects:
        return
    result, stack = evidence.result, np.stack([values for _, values in suspects])
    for change in changes(evidence.problem, result):
        changed = change.apply(stack)
        for (clauses, _), values in zip(suspects, changed):
            if are_near(result, values):
                yield [*clauses, change.of_result], values


def of_the_operands(problem: Problem, evidence: Evidence) -> Iterator[Suspect]:
    takes_complex = isinstance(problem, Fourier) and problem.layout is None
    for name, operand in zip(evidence.names, evidence.operands):
        for change in changes(problem, operand + 0j if takes_complex else operand):
            values = evidence.with_operand(name, change.apply(operand))
            yield [change.of_operand.format(name)], values


def rounded_operands(_: Problem, evidence: Evidence) -> Iterator[Suspect]:
    error = np.divide(l2_norm(evidence.result - evidence.truth), l2_norm(evidence.truth))
    for name, x, one in zip(evidence.names, evidence.operands, evidence.ones):
        for fate, rounded in estimates.roundings(error * l2_norm(x) / math.sqrt(x.size) / one):
            values = evidence.with_operand(name, estimates.on_parts(rounded, x, one))
            yield [f"{name} was {fate}"], values


def windows(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    (x,), axis = evidence.operands, problem.axes[-1]
    n, shape = x.shape[axis], (-1,) + (1,) * (x.ndim - 1 - axis)
    for name, window in ("Hann", np.hanning), ("Hamming", np.hamming), ("Blackman", np.blackman):
        for weights in (window(n), window(n + 1)[:n]) if n > 4 else ():
            values = evidence.with_operand("x", x * weights.reshape(shape))
            yield [f"x was multiplied by a {name} window"], values


def shifts(problem: Transform, evidence: Evidence) -> Iterator[Suspect]:
    for side in evidence.sides:
        lengths = np.array([side.expected.shape[axis] for axis in problem.axes])
        for origin in origins(side.seen, side.expected):
            steps = (lengths // 2 - origin[list(problem.axes)]) % lengths - lengths // 2
            moved = np.roll(side.expected, tuple(steps), problem.axes)
            if steps.any() and are_near(side.seen, moved):
                subject = "x was" if side.is_input else "the order is"
                yield [f"{subject} shifted by {each(steps)}"], side.onward(moved)


def any_order(_: Problem, evidence: Evidence) -> Iterator[Suspect]:
    """Sorting finds the order, where neighbours in it are much farther apart than the noise."""
    for side in evidence.sides:
        expected, seen = side.expected.ravel(), side.seen.ravel()
        expected_keys, seen_keys = (x.real + x.imag / math.e for x in (expected, seen))
        in_turn = np.sort(expected_keys)
        noise = abs(np.sort(seen_keys) - in_turn).mean()
        if not 30 * noise * seen.size < in_turn[-1] - in_turn[0]:
            continue
        sources = np.empty(seen.size, int)
        sources[seen_keys.argsort()] = expected_keys.argsort()
        moved = np.flatnonzero(abs(expected_keys[sources] - expected_keys) > 30 * noise)
        if not moved.size:
            continue
        places = [[_index(k, side.seen.shape) for k in (j, sources[j])] for j in moved[:_SHOWN]]
        examples = ", ".join(f"{source} at {place}" for place, source in places)
        subject = f"{side.name} was read" if side.is_input else "the values are right, but"
        clause = f"{subject} in another order, which moves {len(moved)} entries and has {examples}"
        yield [clause], side.onward(expected[sources].reshape(side.seen.shape))


def _index(flat: int, shape: Shape) -> str:
    return f"[{', '.join(map(str, np.unravel_index(flat, shape)))}]"


class _Storage(NamedTuple):
    """A way to keep complex numbers in a real array, and how to read one that is called {0}."""

    name: str
    advice: str
    read: Callable[[Array], Array]
    write: Callable[[Array], Array]


_INTERLEAVED = _Storage(
    name="interleaved real and imaginary parts",
    advice="{0}[..., 0::2] + 1j * {0}[..., 1::2]",
    read=lambda x: x[..., 0::2] + 1j * x[..., 1::2],
    write=lambda z: np.stack([z.real, z.imag], -1).reshape(*z.shape[:-1], -1),
)
_PAIRS = "{0}[..., 0] + 1j * {0}[..., 1]"
_SPLIT = _Storage(
    name="all the real parts and then all the imaginary ones",
    advice="the first half of {0} plus 1j times the second",
    read=lambda x: x[..., : x.shape[-1] // 2] + 1j * x[..., x.shape[-1] // 2 :],
    write=lambda z: np.concatenate([z.real, z.imag], -1),
)


def parts_as_entries(problem: Problem, evidence: Evidence) -> Iterator[Suspect]:
    """Real arrays that stand for complex ones: the operands, the result or both."""
    result, operands = evidence.result, evidence.operands
    needs_real = isinstance(problem, Mirrored) or (isinstance(problem, Fourier) and problem.layout)
    may_hold_parts = not any(np.iscomplexobj(x) or x.shape[-1] % 2 for x in operands)
    meant = _without_pairs(problem, operands[0].shape)
    if isinstance(meant, RealInverse) and meant.axes[-1] < result.ndim:
        meant = replace(meant, n=result.shape[meant.axes[-1]])
    for storage in _INTERLEAVED, _SPLIT:
        readings: dict[tuple[str, ...], Array] = {(): evidence.truth}
        if may_hold_parts and not needs_real:
            readings[tuple(evidence.names)] = estimates.answer(meant, *map(storage.read, operands))
        for names, values in readings.items():
            if np.iscomplexobj(values) and not np.iscomplexobj(result):
                names, values = (*names, "result"), storage.write(values)
            if names and values.size == result.size:
                holds = f"{' and '.join(names)} {'holds' if len(names) == 1 else 'hold'}"
                array = result if names[0] == "result" else operands[0]
                are_pairs = array.ndim > 1 and array.shape[-1] == 2
                advice = (_PAIRS if are_pairs else storage.advice).format(names[0])
                clause = f"{holds} {storage.name} along the last axis (pass {advice})"
                yield [clause], values.reshape(result.shape)


def _without_pairs(problem: Problem, shape: Shape) -> Problem:
    """If the last axis holds only the two parts, the operation was meant for the others."""
    last = len(shape) - 1
    if not last or shape[last] != 2:
        return problem
    return replace(problem, axes=tuple(i for i in problem.axes if i != last) or (last - 1,))


def confused_storage(problem: Fourier, evidence: Evidence) -> Iterator[Suspect]:
    """Complex arrays that were written in one way and read in the other."""
    (x,) = evidence.operands
    for written, read in itertools.permutations([_INTERLEAVED, _SPLIT]):
        confusion = f"written as {written.name}, but read as {read.name}"
        yield [f"the result was {confusion}"], read.read(written.write(evidence.truth))
        if problem.layout is None:
            yield [f"x was {confusion}"], evidence.with_operand("x", read.read(written.write(x)))


def strides(problem: Problem, evidence: Evidence) -> Iterator[Suspect]:
    """Rows that were looked for at the wrong distance, or memory that was read the wrong way."""
    name, x, result = evidence.names[0], evidence.operands[0], evidence.result
    n, rows = x.shape[-1], math.prod(x.shape[:-1])
    if min(n, rows) < 2:
        return
    clause = "{} in column-major order and {} in row-major order, so look at the strides"
    transposed = evidence.with_operand(name, x.ravel("F").reshape(x.shape))
    yield [clause.format(f"{name} was stored", "read")], transposed
    transposed = evidence.truth.ravel("F").reshape(result.shape)
    yield [clause.format("the result was written", "read")], transposed

    def found(seen: Array, expected: Array) -> set[int]:
        second_row = seen.reshape(rows, -1)[1]
        return {int(start) for (start,) in origins(second_row, expected.ravel())}

    if problem.axes != (x.ndim - 1,) or result.shape[:-1] != x.shape[:-1]:
        return
    guesses = {0, 1, n - 1, n + 1, n // 2, 2 * n, result.shape[-1], rows}
    for side in reversed(evidence.sides[:2]):
        width = side.expected.shape[-1]
        shape = side.expected.shape
        rows_were = f"{side.name} were read" if side.is_input else "the result were taken"
        for stride in sorted((guesses | found(side.seen, side.expected)) - {width}):
            places = np.add.outer(stride * np.arange(rows), np.arange(width)).reshape(shape)
            is_inside = places[..., -1:] < places.size  # what lies beyond the array is unknown
            read = np.where(is_inside, side.expected.take(places, mode="clip"), side.seen)
            shows = l2_norm((read - side.expected) * is_inside) > side.noise
            if shows and are_near(side.seen, read):
                clause = f"the rows of {rows_were} {stride} entries apart, not {width}"
                yield [f"the batch stride is wrong: {clause}"], side.onward(read)
