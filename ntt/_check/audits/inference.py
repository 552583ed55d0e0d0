"""Finding what a subject computes, from its name and from a few small calls.

The shape of a result decides. Its values only choose among transforms of one shape, where no one is
the usual mistake for another. So a correlation counts as a wrong convolution unless it is stated.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ntt._base.math.modes import LINEAR_MODES
from ntt._base.types import Array, Shape
from ntt._check import inputs, layouts, rounding
from ntt._check.audits.kinds import KINDS, Kind, options_of
from ntt._check.audits.subjects import Intent, NoResult, Subject
from ntt._check.causes import factors

# Some subjects take only one kind of length, or only one length.
_LENGTHS = 12, 16, 64, 4, 8, 27, 13, 32, 128, 256, 512, 1024, 2048, 4096
_GRIDS: list[Shape] = [(4, 8), (8, 8), (4, 4, 4)]
_LONGEST_SIDE = 1024
_NEAR = 0.05  # the relative error of a result that is meant to be this kind, in any precision
_FOURIER_OF_AXES = re.compile(r"(i?r)?fft(n|_?[23]d|[23](?![0-9a-z]))")
_MIRRORED = re.compile(r"(dct|dst)(n(?![a-z])|_?[23]d)?")


class _Fit(NamedTuple):
    """A kind whose result has the right shape. Fits are ordered from the best."""

    is_far: bool
    is_far_at_any_scale: bool


_EXACT_FIT, _SHAPE_ONLY = _Fit(False, False), _Fit(True, True)


class Inference:
    """The calls that tell what a subject is. With stated sizes, it gets no others."""

    def __init__(
        self, subject: Subject, dtype: np.dtype[Any], sizes: list[int] | None, batch: bool
    ) -> None:
        self._subject, self._dtype, self._batch = subject, dtype, batch
        self._results: dict[str, Any] = {}
        if sizes is None:
            self._probes = [(n,) for n in _LENGTHS] + _GRIDS
        else:
            # Different transforms coincide at the shortest lengths.
            ordered = sorted(sizes, key=lambda n: (max(8 - n, 0), n))[: len(_LENGTHS)]
            squares: list[Shape] = [(n, n) for n in ordered if n <= _LONGEST_SIDE]
            self._probes = [(n,) for n in ordered] + squares

    def kind(self, name: str | None, stated: dict[str, Any]) -> Kind:
        """`name` and the options in `stated` were given."""
        candidates = list(self._candidates(name, stated))
        if not candidates:
            raise _misplaced(name, stated)
        likeliest = candidates[0]
        if name and len(candidates) == 1 and not likeliest.has_several_axes:
            return likeliest
        probes = sorted(self._probes, key=lambda x: likeliest.has_several_axes and len(x) == 1)
        for lengths in probes:
            if kind := self._best(candidates, lengths):
                return self._with_dimensions(kind, lengths)
        if name or not self._subject.is_function:  # the audit itself will tell what goes wrong
            return likeliest
        if any(stated.keys() - {*options_of(each)} - {"norm"} for each in KINDS):
            raise _misplaced(str(self.kind(None, {})), stated)
        raise self._unknown()

    def _unknown(self) -> ValueError:
        def outcome(name: str) -> str:
            _, result = next(self._calls(Kind(name), self._probes[0]))
            if isinstance(result, NoResult):
                return f"raises {result.brief}"
            return f"returns the shape {_shape(result)}"

        return ValueError(
            "the function must be like fft(x), rfft(x), dct(x) or convolve(a, b), but for "
            f"{self._probes[0][0]} numbers it {outcome('fft')}, and for two arrays it "
            f"{outcome('convolution')}. If it takes only other sizes, state them or its kind"
        )

    def _candidates(self, name: str | None, stated: dict[str, Any]) -> Iterator[Kind]:
        """The kinds that have the stated options, with the likeliest first."""
        for each in [name] if name else _inferable(self._subject.own_name):
            plain = Kind(each)
            if plain.has_several_axes:
                plain = plain._replace(dimensions=(2,))
            # A program that reads another input than it gets may do anything.
            is_other_input = plain.is_product or plain.has_several_axes
            if is_other_input and not (name or self._subject.is_function):
                continue
            if not _has_options(plain, stated):
                continue
            choices = self._open_choices(plain, is_named=name is not None)
            choices.update({key: [value] for key, value in stated.items()})
            keys = options_of(each)
            for values in itertools.product(*(choices[key] for key in keys)):
                yield plain._replace(**dict(zip(keys, values)))

    def _open_choices(self, kind: Kind, is_named: bool) -> dict[str, Any]:
        """The values that each option may have where it was not stated."""
        directions = [bool(re.match("i(fft|dct|dst)", self._subject.own_name))]
        if kind.is_mirrored and not is_named and directions == [False]:
            directions.append(True)
        return {
            "norm": ["backward"],
            "inverse": directions,
            "mode": LINEAR_MODES,
            "layout": layouts.LAYOUTS,
            "type": [self._subject.keywords.get("type", 2)] if is_named else [2, 3, 4, 1],
        }

    def _best(self, candidates: list[Kind], lengths: Shape) -> Kind | None:
        """Of the kinds with the right shape: one that is near, or is so scaled, or the first."""
        fits = {}
        for kind in candidates:
            if kind.has_several_axes != (len(lengths) > 1) or not kind.is_defined_for(lengths):
                continue
            fit = self._fit(kind, lengths)
            if fit == _EXACT_FIT:
                return kind
            if fit is not None:
                fits[kind] = fit
        return min(fits, key=fits.__getitem__, default=None)

    def _fit(self, kind: Kind, lengths: Shape) -> _Fit | None:
        for operands, result in self._calls(kind, lengths):
            if isinstance(result, NoResult):
                if result.intent is Intent.RUNAWAY:
                    return _EXACT_FIT  # which ends the search
            elif (fit := self._compared(kind, lengths, operands, result)) is not None:
                return fit
        return None

    def _calls(self, kind: Kind, lengths: Shape) -> Iterator[tuple[list[Array], Any]]:
        """Real operands, each with its result. They are small enough for Q15."""
        shape = kind.input_shape(lengths)
        random = np.random.default_rng(0)
        a, b = (random.normal(size=(2, *shape)) / 64).astype(self._dtype)
        if kind.is_product:
            for operands in [a, b[: max(len(b) // 4, 2)]], [a, b]:
                yield operands, self._result(operands, {})
            return
        options = kind.length_argument(lengths)
        yield [a], self._result([a + 0j] if kind.takes_half_spectrum else [a], options)
        if kind.is_complex:
            yield [a], self._result([a + 0j], options)

    def _result(self, operands: list[Array], options: dict[str, Any]) -> Any:
        """Many kinds make the same call, and it runs once."""
        told = options.keys() & self._subject.parameters
        call = repr([told, *((x.shape, x.dtype) for x in operands)])
        if call not in self._results:
            self._results[call] = self._subject.call([x.copy() for x in operands], options)
        return self._results[call]

    def _compared(
        self, kind: Kind, lengths: Shape, operands: list[Array], result: Any
    ) -> _Fit | None:
        problem = kind.problem(operands, lengths)
        result = self._subject.shaped(result, problem.shape)
        try:
            given = inputs.read_any(result, "result")
            values = given.doubles("result")
        except (TypeError, ValueError, OverflowError):
            return _SHAPE_ONLY if _shape(result) == problem.shape else None
        problem = problem.as_given_in(given)
        if problem.shape != given.shape:
            return None
        truth = rounding.nearest(problem.reference.values)
        limit = _NEAR * np.linalg.norm(truth)
        with np.errstate(all="ignore"):
            scaled = values / factors.fitted(values, truth)
            return _Fit(
                is_far=not np.linalg.norm(values - truth) < limit,
                is_far_at_any_scale=not np.linalg.norm(scaled - truth) < limit,
            )

    def _with_dimensions(self, kind: Kind, lengths: Shape) -> Kind:
        """A function of two axes is also held to three, if its name or its result says so."""
        if len(lengths) != 2:
            return kind._replace(dimensions=(len(lengths),))
        if self._batch or not self._subject.is_function:
            return kind
        fit = self._fit(kind, (4, 2, lengths[-1]))
        is_named_so = re.search("(fft|dct|dst)(n|_?3d)|fft_?3", self._subject.own_name)
        if fit is not None and (is_named_so or not fit.is_far_at_any_scale):
            return kind._replace(dimensions=(2, 3))
        return kind


def _misplaced(name: str | None, stated: dict[str, Any]) -> ValueError:
    options = " and ".join(sorted(stated.keys() - {"norm"}))
    advice = "leave that out, or state another kind" + ", such as irfft" * ("inverse" in stated)
    return ValueError(f"{name or 'any one kind of function'} does not take {options}: {advice}")


def _inferable(own_name: str) -> list[str]:
    """The kinds that can be inferred. Those that the subject's own name hints at come first."""
    hinted = []
    if match := _MIRRORED.search(own_name.lower()):
        hinted.append(f"{match[1]}n" if match[2] else match[1])
    if match := _FOURIER_OF_AXES.search(own_name.lower()):
        hinted += [f"{match[1] or ''}fftn", "fftn", "rfftn"]
    return [each for each in dict.fromkeys([*hinted, *KINDS]) if each != "correlation"]


def _has_options(kind: Kind, stated: dict[str, Any]) -> bool:
    """Any kind may be called forward, and irfft inverse."""
    allowed = {*options_of(kind.name), "norm"}
    if kind.is_real_inverse or not stated.get("inverse"):
        allowed.add("inverse")
    return stated.keys() <= allowed


def _shape(result: Any) -> Shape:
    try:
        return tuple(np.shape(result))
    except (ValueError, RuntimeError):  # ragged, or a list of tensors that NumPy cannot read
        return (len(result),)
