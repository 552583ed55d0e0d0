"""The ways to read the operands of `ntt check`, where they are laid out as tables.

Two columns may be real and imaginary parts, and rows may be a batch or just a wrapped sequence.
No wrong result passes by being read another way, so the check itself can tell which was meant.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ntt._base.cache import Array
from ntt._text.numbers import read_table
from ntt._text.source import Source, notify

if TYPE_CHECKING:
    from ntt.check import Report


class _Reading(NamedTuple):
    values: Array
    note: str = ""
    is_paired: bool = False


class _Operand(NamedTuple):
    name: str
    readings: list[_Reading]  # the plainest first
    may_be_indexed: bool


def check_as_meant(
    sources: list[Source], check: Callable[..., Report], is_transform: bool
) -> Report:
    """The report for the reading that passes, or else for the one that fails most plausibly."""
    operands = list(map(_read, sources))
    failures: list[tuple[Report, tuple[_Reading, ...]]] = []
    faults = []
    for readings in itertools.product(*(operand.readings for operand in operands)):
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
    for report, readings in failures:
        if report.diagnosis or report.relative_error < 0.5:
            return _noted(report, readings)
    _ask_about_indices(operands)
    if not failures:
        raise faults[0]
    paired = [o.name for o, reading in zip(operands, failures[0][1]) if reading.is_paired]
    if paired and len(failures) > 1 and not is_transform:
        raise ValueError(
            f"{paired[0]}: its two columns may be real and imaginary parts, or a table, and "
            "neither fits the result: write complex numbers as 1+2j, or save a table as .npy"
        )
    return _noted(*failures[0])


def _ask_about_indices(operands: list[_Operand]) -> None:
    for operand in operands:
        if operand.may_be_indexed:
            raise ValueError(
                f"{operand.name}: its first column may be an index or a time: leave it out if so, "
                "and otherwise write complex numbers as 1+2j"
            )


def _noted(report: Report, readings: tuple[_Reading, ...]) -> Report:
    for reading in readings:
        if reading.note:
            notify(reading.note)
    return report


def _read(source: Source) -> _Operand:
    values, rows = read_table(source)
    name = source.name
    if not values.size:
        raise ValueError(f"{name}: it holds no numbers")
    if source.is_npy:
        readings, table = [_Reading(np.atleast_1d(values))], values
    elif max(rows) == 1 or len(rows) == 1:
        return _Operand(name, [_Reading(values)], False)
    else:
        flat = _Reading(values, f"{name}: read its rows as one sequence of {len(values)} numbers")
        if len(set(rows)) > 1:
            return _Operand(name, [flat], False)
        table = values.reshape(len(rows), -1)
        readings = [flat, _Reading(table, f"{name}: read it as a table of {len(rows)} rows")]
    if table.ndim == 2 and table.shape[1] == 2 and _are_floats(table):
        note = f"{name}: read its two columns as real and imaginary parts"
        readings.insert(1, _Reading(_paired(table), note, is_paired=True))
    return _Operand(name, readings, not source.is_npy and _starts_with_index(table))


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
    if (first == count + 1).all():
        return True
    return bool(first[1] != 0 and np.allclose(first, count * first[-1] / count[-1], rtol=1e-3))
