"""The ways to read the operands of `ntt check`, where they are laid out as tables.

Two columns may be real and imaginary parts, and rows may be a batch or just a wrapped sequence.
A wrong result hardly passes by being read another way, so the check can tell which was meant. The
readings under which a usual mistake would pass are left out.
"""

from __future__ import annotations

import contextlib
import enum
import itertools
import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ntt._base.types import Array, Shape
from ntt._text.messages import notify
from ntt._text.numbers import Table, read_table
from ntt._text.source import Source

if TYPE_CHECKING:
    from ntt.check import Report


class Use(enum.Enum):
    """What the check does with a table."""

    PRODUCT = "convolves it, or the sequence that it wraps"
    ROWS = "transforms each row, or the sequence that it wraps"
    GRID = "transforms along its columns too, so it is never a wrapped sequence"


class _Reading(NamedTuple):
    values: Array
    note: str = ""
    is_paired: bool = False


class _Operand(NamedTuple):
    name: str
    readings: list[_Reading]  # the plainest first
    unindexed: Array | None = None  # the rest, if the first column may be an index


def check_as_meant(sources: list[Source], check: Callable[..., Report], use: Use) -> Report:
    """The report for the reading that passes, or else for the one that fails most plausibly."""
    operands = [_read(source, use) for source in sources]
    failures: list[tuple[Report, tuple[_Reading, ...]]] = []
    faults = []
    for readings in _combinations(operands, use):
        try:
            report = check(*(reading.values for reading in readings))
        except (ValueError, TypeError) as fault:  # mostly, the shapes do not fit together
            faults.append(fault)
            continue
        if report.ok:
            return _noted(report, readings)
        failures.append((report, readings))
    # A spectrum is complex, so its two columns are more likely parts than anything else.
    failures.sort(key=lambda failure: -sum(reading.is_paired for reading in failure[1]))
    explained = [failure for failure in failures if _is_plausible(failure[0])]
    indexed = [operand.name for operand in operands if operand.unindexed is not None]
    if indexed and (not explained or _fits_without_indices(operands, check)):
        raise ValueError(
            f"{indexed[0]}: its first column may be an index or a time: if so, choose the values "
            "with --column N, and otherwise pass --flat, or write complex numbers as 1+2j"
        )
    if not failures:
        raise faults[0]
    if not explained:
        _require_one_meaning(operands, [readings for _, readings in failures], use)
    return _noted(*(explained or failures)[0])


def _is_plausible(failure: Report) -> bool:
    """Whether it is nearly right, or wrong for a known cause, which a misreading hardly is."""
    return failure.relative_error < 0.5 or bool(failure.diagnosis)


def _require_one_meaning(
    operands: list[_Operand], fitting: list[tuple[_Reading, ...]], use: Use
) -> None:
    """A result that is unlike the truth in every reading may have been misread."""
    for operand, *readings in zip(operands, *fitting):
        if use is Use.GRID and readings[0].values.ndim == 1:
            raise ValueError(
                f"{operand.name}: it may list a table's values in turn, and as one sequence it "
                "does not fit the result: give its --shape"
            )
        if use is Use.GRID or all(reading is readings[0] for reading in readings):
            continue
        if not readings[0].is_paired:
            raise ValueError(
                f"{operand.name}: its rows may be one sequence, or a table, and neither fits the "
                "result: pass --flat or --column N, or save a table as .npy"
            )
        if use is Use.PRODUCT:
            raise ValueError(
                f"{operand.name}: its two columns may be real and imaginary parts, or a table, and "
                "neither fits the result: pass --flat or --column N, write complex numbers as "
                "1+2j, or save a table as .npy"
            )


def in_shape(table: Table, shape: Shape) -> Array:
    """Numbers whose shape is known. They stay as they are if there are too few or too many."""
    count = math.prod(shape)
    if table.values.size not in (count, 2 * count):
        table = _without_counters(table)
    values = table.values
    has_two_columns = set(table.rows) == {2} or values.shape[1:] == (2,)
    if values.size == 2 * count or (has_two_columns and values.size != count):
        values = next((x.values for x in _as_parts("", values.reshape(-1, 2))), values)
    return values.reshape(shape) if values.size == count else values


def _without_counters(table: Table) -> Table:
    """Lines of `re im` may follow their number, or each may start with its index."""
    values, rows, count = table.values, table.rows, len(table.rows)
    if rows[:1] == [1] and set(rows[1:]) == {2} and values[0] == count - 1:
        return table._replace(values=values[1:], rows=rows[1:])
    if set(rows) == {3} and np.array_equal(values[::3], np.arange(count)):
        return table._replace(values=values.reshape(count, 3)[:, 1:].ravel(), rows=[2] * count)
    return table


def listed(source: Source, shapes: list[Shape]) -> Array:
    """The entries that a file lists, in the first of the shapes that they fill."""
    table = read_table(source)
    for shape in shapes:
        if (values := in_shape(table, shape)).shape == shape:
            return values
    raise ValueError(
        f"{source.name}: it holds {table.values.size} numbers, which do not fill the shape "
        f"{shapes[0]} as values or as real and imaginary parts"
    )


def _combinations(operands: list[_Operand], use: Use) -> Iterator[tuple[_Reading, ...]]:
    """Two columns are parts in every operand that has them, or in none. A grid may be real."""
    pairable = sum(any(x.is_paired for x in operand.readings) for operand in operands)
    for readings in itertools.product(*(operand.readings for operand in operands)):
        if use is Use.GRID or sum(reading.is_paired for reading in readings) in (0, pairable):
            yield readings


def _fits_without_indices(operands: list[_Operand], check: Callable[..., Report]) -> bool:
    choices = [
        [reading.values for reading in operand.readings]
        + [rest for rest in [operand.unindexed] if rest is not None]
        for operand in operands
    ]
    for values in itertools.product(*choices):
        with contextlib.suppress(ValueError, TypeError):
            dropped = any(x is operand.unindexed for x, operand in zip(values, operands))
            if dropped and check(*values).relative_error < 1e-3:
                return True
    return False


def _noted(report: Report, readings: tuple[_Reading, ...]) -> Report:
    for reading in readings:
        if reading.note:
            notify(reading.note)
    return report


def _read(source: Source, use: Use) -> _Operand:
    (values, rows, names_parts), name = read_table(source), source.name
    if not values.size:
        raise ValueError(f"{name}: it holds no numbers")
    if use is Use.GRID:
        return _Operand(name, _as_grid(name, values, rows))
    if source.is_npy:
        return _Operand(name, [_Reading(np.atleast_1d(values)), *_as_parts(name, values)])
    if names_parts and (parts := _as_parts(name, values.reshape(-1, 2))):
        return _Operand(name, parts)
    if max(rows) == 1 or len(rows) == 1:
        return _Operand(name, [_Reading(values)])
    flat = _Reading(values, f"{name}: read its rows as one sequence of {len(values)} numbers")
    if len(set(rows[:-1])) > 1 or rows[-1] > rows[0]:
        raise ValueError(
            f"{name}: its rows differ in length: pass --flat if they are one sequence, or choose "
            "the values with --column N"
        )
    if rows[-1] < rows[0]:
        return _Operand(name, [flat])
    table = values.reshape(len(rows), -1)
    readings = [flat, *(parts := _as_parts(name, table))]
    if not (parts and use is Use.ROWS):  # a transform of each (re, im) is a mistake, and no batch
        readings.append(_Reading(table, f"{name}: read it as a table of {len(rows)} rows"))
    if not _starts_with_index(table):
        return _Operand(name, readings)
    rest = _as_parts(name, table[:, 1:])
    return _Operand(name, readings, rest[0].values if rest else table[:, 1])


def _as_grid(name: str, values: Array, rows: list[int]) -> list[_Reading]:
    """A real table may have the two parts of each value side by side."""
    if len(rows) > 1 and max(rows) > 1:
        if len(set(rows)) > 1:
            raise ValueError(f"{name}: its rows differ in length: give --shape, or save it as .npy")
        values = values.reshape(len(rows), -1)
    readings = [_Reading(np.atleast_1d(values))]
    if values.ndim > 1 and values.shape[-1] % 2 == 0 and _are_floats(values):
        width = values.shape[-1] // 2
        shape = values.shape[:-1] + ((width,) if width > 1 else ())
        note = f"{name}: read its columns as real and imaginary parts in turn"
        readings.append(_Reading(_paired(values.reshape(-1, 2)).reshape(shape), note, True))
    return readings


def _as_parts(name: str, table: Array) -> list[_Reading]:
    if table.ndim != 2 or table.shape[1] != 2 or not _are_floats(table):
        return []
    note = f"{name}: read its two columns as real and imaginary parts"
    return [_Reading(_paired(table), note, is_paired=True)]


def _are_floats(table: Array) -> bool:
    """Whether they are real, and none would be rounded as a part of a complex number."""
    if table.dtype.kind in "fc":
        return table.dtype.kind == "f"
    return bool(int(table.min()) >= -(2**53) and int(table.max()) <= 2**53)


def _paired(table: Array) -> Array:
    """Complex numbers in the precision of the table."""
    parts = table if table.dtype.kind == "f" else table.astype(float)
    values = np.empty(len(table), np.promote_types(parts.dtype, np.complex64))
    values.real, values.imag = parts.T
    return values


def _starts_with_index(table: Array) -> bool:
    """Whether the first of two or three columns counts from 1, or steps evenly from 0."""
    if table.shape[1] > 3 or not table[:, 1:].any() or table.dtype == object:
        return False
    first, count = table[:, 0], np.arange(len(table))
    if not np.isfinite(first).all():
        return False
    if (first == count + 1).all():
        return True
    return bool(first[1] != 0 and np.allclose(first, count * first[-1] / count[-1], rtol=1e-3))
