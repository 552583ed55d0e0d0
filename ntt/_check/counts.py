"""Values in fixed point as counts of steps: raw integers, and those that were multiplied back."""

from __future__ import annotations

from ntt._check import grids, rounding
from ntt._check.inputs import Numbers
from ntt._check.problem import Problem


def are_counts(problem: Problem, result: Numbers) -> bool:
    """Whether these are the raw integers of the result's format. No fraction exceeds 1."""
    if result.not_finite().any() or not all(x.is_whole() for x in (result, *problem.operands)):
        return False
    tops = [rounding.widen(operand.parts).top() for operand in problem.operands]
    fits_a_word = rounding.widen(result.parts).top() <= 64
    return 1 < max(tops) <= result.precision.digits + 1 and fits_a_word


def as_fractions(problem: Problem, result: Numbers) -> tuple[Problem, Numbers]:
    """What such integers stand for."""
    bits = result.precision.digits
    operands = (rounding.widen(operand.parts).scaled(bits) for operand in problem.operands)
    return problem.on(*operands), result._replace(parts=rounding.widen(result.parts).scaled(bits))


def multiplier(problem: Problem, result: Numbers, factor: float = 1) -> int:
    """By how much the values may have been scaled down to fit the format, and multiplied back.

    Then they are all multiples of that number, and so are their errors. `factor` is that by which
    the result is off.
    """
    counts = rounding.widen(result.parts).scaled(-result.precision.digits)
    return max(1, min(grids.common_factor(counts), round(factor * problem.most_scaling())))


def with_multiplier(problem: Problem, result: Numbers) -> Numbers:
    """Only values that the format cannot hold are excused in that way."""
    if not abs(rounding.widen(result.parts).scaled()).max(initial=0) > 1:
        return result
    precision = result.precision._replace(multiplier=multiplier(problem, result))
    return result._replace(precision=precision)
