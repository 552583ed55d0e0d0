"""The three steps of a product by transform: spectra, residues for each prime, and the result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, Union

from ntt._base.math.moduli import INT64_LIMIT, two_power_root
from ntt._base.types import Array
from ntt._core.product.requests import Plan, Request
from ntt._engines.interface import Engine, Form


class Spectrum(NamedTuple):
    """The stored transform of some rows: one array for each prime of its plan."""

    plan: Plan
    parts: list[Array]
    ndim: int  # of the array that it stands for


class _Split(NamedTuple):
    """Rows of limbs as their residues: one array for each prime."""

    parts: Array


Factor = Union[Array, Spectrum]  # an array with one axis counts as one row


def transform(engine: Engine, plan: Plan, rows: Array) -> Spectrum:
    """Transform rows of words or limbs once, for use in several products by the same plan."""
    factor = _split(engine, plan, rows) if plan.request.widths else rows
    parts = []
    for index, prime in enumerate(plan.primes):
        leaves = plan.layout.length // engine.machine.leaf_terms(prime)
        field = engine.kernels.field(prime, *two_power_root(prime), leaves)
        parts.append(engine.kernels.forward(field, plan.layout, *_operand(plan, factor, index)))
    return Spectrum(plan=plan, parts=parts, ndim=rows.ndim)


def dot(
    engine: Engine,
    plan: Plan,
    pairs: Sequence[tuple[Factor, Factor]],
    start: int,
    stop: int,
    into: Array | None = None,
) -> list[Array]:
    """Coefficients start..stop of the sum of the products of any pairs, modulo each prime.

    With one prime, they can go `into` rows that exist.
    """
    kept = plan.layout.kept
    if plan.request.widths:
        pairs = [_split_pair(engine, plan, x, y) for x, y in pairs]
    results = []
    for index, prime in enumerate(plan.primes):
        operands = []
        rows = 1
        for x, y in pairs:
            first = _operand(plan, x, index)
            second = first if y is x else _operand(plan, y, index)
            operands += [first, second]
            rows = max(rows, len(first[0]), len(second[0]))
        # An output as long as the transform doubles as its workspace.
        is_long = rows == 1 and start == 0 and 8 * stop > 7 * kept
        width = kept if is_long else stop - start
        out = engine.kernels.empty(rows, width) if into is None else into
        leaves = plan.layout.length // engine.machine.leaf_terms(prime)
        field = engine.kernels.field(prime, *two_power_root(prime), leaves)
        engine.kernels.dot(field, plan.layout, operands, start, out)
        results.append(out[:, : stop - start])
    return results


def has_plain_leaves(engine: Engine, plan: Plan) -> bool:
    """Whether a spectrum is all its leaves in order, one vector each, as `dot_spectra` needs.

    Its first half is then the spectrum of half the length.
    """
    machine = engine.machine
    longest = min(two_power_root(prime)[1] * machine.leaf_terms(prime) for prime in plan.primes)
    return machine.resizes and plan.layout.kept == plan.layout.length <= longest


def dot_spectra(
    engine: Engine,
    plan: Plan,
    sums: Sequence[Sequence[tuple[Spectrum, Spectrum]]],
    leads: Array,
    other: Plan,
    by_lane: bool = False,
) -> Spectrum:
    """`Kernels.dot_spectra`, from the spectra of one resizable plan to those of another."""
    (prime,) = plan.primes
    leaves = max(plan.layout.length, other.layout.length) // engine.machine.leaf_terms(prime)
    field = engine.kernels.field(prime, *two_power_root(prime), leaves)
    parts = [[x.parts[0] for pair in pairs for x in pair] for pairs in sums]
    resized = engine.kernels.dot_spectra(field, parts, other.layout.length, leads, by_lane)
    assert resized is not None
    return Spectrum(other, [resized], ndim=2)


def recombine(
    engine: Engine, plan: Plan, residues: list[Array], addend: Array | None = None
) -> Array:
    """The result that the plan asks for: residues, signed integers, or digits with `addend` added.

    It is right if the coefficients are within the plan's bound.
    """
    request = plan.request
    primes = plan.primes
    if request.widths:
        return _joined(engine, request, primes, residues)
    if request.base is not None:
        return engine.kernels.crt_carry(residues, primes, request.base, addend)
    if primes == (request.mod,):
        return residues[0]
    if request.mod is not None:
        return engine.kernels.crt_modulo(residues, primes, request.mod)
    if request.bound < INT64_LIMIT:
        return engine.kernels.crt_signed(residues, primes)
    return engine.conversions.crt_ints(residues, primes)


def _joined(
    engine: Engine, request: Request, primes: tuple[int, ...], residues: list[Array]
) -> Array:
    kernels = engine.multiword
    if request.mod is not None:
        return kernels.join_modulo(residues, primes, request.mod)
    numbers = kernels.join_signed(residues, primes, request.bound.bit_length())
    return kernels.to_ints(numbers, signed=True)


def _split_pair(engine: Engine, plan: Plan, x: Factor, y: Factor) -> tuple[Any, Any]:
    first = _split(engine, plan, x)
    return first, first if y is x else _split(engine, plan, y)


def _split(engine: Engine, plan: Plan, factor: Any) -> Spectrum | _Split:
    if type(factor) is Spectrum:
        return factor
    widths = plan.request.widths
    signed = plan.request.mod is None
    assert widths
    rows = factor if factor.ndim == 2 else factor[None]
    bits = max(widths.a_bits, widths.b_bits)
    return _Split(engine.multiword.split(rows, bits, signed, plan.primes))


def _operand(plan: Plan, factor: Any, index: int) -> tuple[Array, Form]:
    if type(factor) is Spectrum:
        if factor.plan is not plan and factor.plan != plan:
            raise ValueError("a spectrum is only of use to the plan that made it")
        return factor.parts[index], Form.SPECTRUM
    if type(factor) is _Split:
        return factor.parts[index], Form.REDUCED
    rows = factor if factor.ndim == 2 else factor[None]
    if rows.dtype.kind == "i":
        return rows, Form.SIGNED
    return rows, Form.REDUCED if plan.request.limit <= plan.primes[index] else Form.UNSIGNED
