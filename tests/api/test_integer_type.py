"""Integer does what int does, with the extension's operators and with those in Python."""

import copy
import enum
import gc
import importlib.util
import itertools
import json
import math
import operator
import pickle
import sys
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import gmpy2
import numpy as np
import pytest
from hypothesis import given
from samples import number, numbers

from ntt import integers
from ntt._algorithms.integer import products, reduction
from ntt._api import integer as _integer_type
from ntt._core.ints import division
from ntt._core.product import ints
from ntt._engines.native import int_subclass

NAMES = "add sub mul floordiv mod truediv and_ or_ xor lt le eq ne gt ge"
BINARY = [divmod, *(getattr(operator, name) for name in NAMES.split())]
BY_SMALL = [pow, operator.lshift, operator.rshift]
UNARY = [operator.neg, operator.pos, abs, operator.invert]


@pytest.fixture(scope="module", params=["as installed", "in Python"])
def Integer(request):
    if request.param == "as installed":
        return integers.Integer
    module = importlib.util.module_from_spec(_integer_type.__spec__)
    with mock.patch.object(int_subclass, "base_with", lambda x, *_: int_subclass.base_in_python(x)):
        _integer_type.__spec__.loader.exec_module(module)
    return module.Integer


@pytest.fixture
def no_digit_limit():
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    yield
    sys.set_int_max_str_digits(limit)


def outcome(function, *arguments, own=int):
    """The types and values of a result, where the type `own` counts as int, or else the error."""
    try:
        result = function(*arguments)
    except Exception as error:
        return type(error), str(error).replace("'Integer'", "'int'")
    parts = result if type(result) is tuple else [result]
    return [("own" if type(x) is own else type(x), x) for x in parts]


def check(Integer, function, *operands):
    expected = outcome(function, *operands)
    for kinds in list(itertools.product([int, Integer], repeat=len(operands)))[1:]:
        mixed = [kind(x) for kind, x in zip(kinds, operands)]
        assert outcome(function, *mixed, own=Integer) == expected, (function, kinds)


@given(numbers(9000), numbers(5000))
def test_every_operator(Integer, x, y):
    for function in BINARY:
        check(Integer, function, x, y)
        check(Integer, function, x, 0)
    for function in BY_SMALL:
        check(Integer, function, x, y % 23 - 3)
    for function in UNARY:
        check(Integer, function, x)
    assert hash(Integer(x)) == hash(x) and {x: 1}[Integer(x)]


@given(numbers(900), numbers(100), numbers(900))
def test_pow_with_a_modulus(Integer, x, e, m):
    for modulus in m, 0, 6 * x:
        assert outcome(pow, Integer(x), e, modulus, own=Integer) == outcome(pow, x, e, modulus)
    if Integer.__base__.__module__ == "ntt._native":  # a class in Python is not asked for this
        assert outcome(pow, x, Integer(e), m, own=Integer) == outcome(pow, x, e, m)


def test_long_operands_use_the_library(Integer):
    x, y = Integer(number(60_000)), number(20_000)
    for function, called in [
        (lambda: y * x, ints.multiply),
        (lambda: x // y, division.divide),
        (lambda: x % y, division.divide),
        (lambda: divmod(y, x), division.divide),
        (lambda: x**2, products.power),
        (lambda: pow(x, 2, y), reduction.power_modulo),
    ]:
        seen = set()
        sys.setprofile(lambda frame, *_, seen=seen: seen.add(frame.f_code))
        try:
            function()
        finally:
            sys.setprofile(None)
        assert called.__code__ in seen


@pytest.mark.parametrize(
    "other",
    [
        0.5,
        2j,
        Fraction(2, 3),
        Decimal(2),
        gmpy2.mpz(3),
        np.float64(0.5),
        np.float32(3),
        "ab",
        [1],
        None,
    ],
)
def test_other_types_meet_an_int(Integer, other):
    for function, x in itertools.product([*BINARY, *BY_SMALL], [5, 0]):
        with np.errstate(all="ignore"):
            pairs = [
                (outcome(function, Integer(x), other), outcome(function, x, other)),
                (outcome(function, other, Integer(x)), outcome(function, other, x)),
            ]
        for found, expected in pairs:
            plain = [
                [((type(y) is Integer and "own") or t, repr(y)) for t, y in z]
                if type(z) is list
                else z[0]
                for z in (found, expected)
            ]
            assert plain[0] == plain[1], function


@pytest.mark.parametrize("scalar", [np.int8(-7), np.uint64(3), np.int64(2), np.True_])
def test_integers_of_numpy_never_wrap(Integer, scalar):
    for function, x in itertools.product(BINARY, [2**62, -(3**99), 100]):
        assert outcome(function, Integer(x), scalar, own=Integer) == outcome(
            function, x, int(scalar)
        )
        assert outcome(function, scalar, Integer(x), own=Integer) == outcome(
            function, int(scalar), x
        )
    assert scalar ** Integer(99) == int(scalar) ** 99


@pytest.mark.parametrize("dtype", ["u1", "i8", "u8", "f4", object])
def test_an_array_meets_an_int(Integer, dtype):
    array = np.array([3, 100], dtype)
    for function, x in itertools.product([*BINARY, operator.iadd], [7, -1, 2**64 - 59, 2**70]):
        found, expected = (repr(outcome(function, array.copy(), y)) for y in (Integer(x), x))
        assert found == expected


def test_another_subclass_of_int_keeps_its_operators(Integer):
    flags = enum.IntFlag("flags", "A B")
    assert type(Integer(1) | flags.B) is type(1 | flags.B) is flags
    assert outcome(pow, Integer(2), True, flags.B, own=Integer) == [("own", 0)]


def test_containers_and_the_standard_library(Integer):
    three, items, array = Integer(3), [0], np.arange(3)
    same_items, same_array = items, array
    items *= three
    array += three
    assert same_items == [0, 0, 0] and (three * same_array).tolist() == [9, 12, 15]
    assert "abcd"[three] == "d" and [*range(three)] == [0, 1, 2] and json.dumps(three) == "3"
    assert Fraction(three, Integer(6)) == 0.5 and math.gcd(three, 6) == 3
    assert type(sum([three, three])) is type(Integer.from_bytes(b"a", "big")) is Integer
    assert type(integers.multiply(three, three)) is int and not hasattr(three, "__dict__")


def test_a_subclass_keeps_its_own_operators(Integer):
    class Loud(Integer):
        def __radd__(self, other):
            return "mine"

    assert Integer(1) + Loud(2) == "mine"
    assert [type(x) for x in (Loud(1) + 1, -Loud(1), Loud(2) * Loud(3))] == [Integer] * 3


@pytest.mark.parametrize(
    "arguments",
    [
        (),
        (2.9,),
        (" -1_0 ",),
        ("ff", 16),
        (b"12",),
        ("1" * 700, 2),
        ("1" * 700, 10.0),
        (5, 10),
        (None,),
        ("",),
        ("\u0663" * 700,),
        (b"\xff" * 700,),
        (math.nan,),
        (np.int8(3),),
        (True,),
    ],
)
def test_the_constructor_is_that_of_int(Integer, arguments):
    assert outcome(Integer, *arguments, own=Integer) == outcome(int, *arguments)


def test_the_constructor_takes_names_and_makes_a_subclass(Integer):
    class Tagged(Integer):
        def __new__(cls, x):
            return int.__new__(cls, x + 1)

    assert Integer("11", base=2) == 3 and (Tagged(4), type(Tagged(4))) == (5, Tagged)
    with pytest.raises(TypeError):
        Integer(5, radix=2)


def test_text_past_the_digit_limit(Integer):
    x, text = Integer(10**9999 - 1), "9" * 9999
    assert Integer(text) == Integer(text.encode(), 10) == Integer(f" {text}\n", base=10) == x
    assert str(x) == repr(x) == f"{x}" == f"{x:d}" == f"{x:,}".replace(",", "") == text
    assert f"{-x:010005d}" == "-00000" + text and f"{x:x}" == hex(x)[2:]
    with pytest.raises(ValueError, match="position 9999"):
        Integer(text + "x")


@pytest.mark.usefixtures("no_digit_limit")
def test_every_format(Integer):
    options = ["", "*<", "0=", "^", ",>", "="], ["", "+", "-", " "], ["", "#0"]
    widths = ["", "5", *map(str, range(1000, 1005))]
    for parts in itertools.product(*options, widths, ["", ",", "_d", "x", ".2d"]):
        for x in 10**699, -(10**700), 10**701, 7:
            spec = "".join(parts)
            assert outcome(format, Integer(x), spec) == outcome(format, x, spec), spec


def test_pickles_and_copies():
    x = integers.Integer(-(3**2000))
    clones = [pickle.loads(pickle.dumps(x, n)) for n in range(pickle.HIGHEST_PROTOCOL + 1)]
    for clone in *clones, copy.copy(x), copy.deepcopy(x):
        assert clone == x and type(clone) is integers.Integer
    assert pickle.dumps(integers.Integer(5), 0).startswith(b"cntt.integers\nInteger\n")


def test_operators_leak_nothing(Integer):
    x, y = Integer(3**99), 7**50
    gc.collect()
    counts = sys.getrefcount(x), sys.getrefcount(y), sys.getrefcount(Integer)
    blocks = sys.getallocatedblocks()
    for _ in range(1000):
        assert (x + y) * -x // y % x < divmod(x, y)[0] ** 99
    assert (sys.getrefcount(x), sys.getrefcount(y), sys.getrefcount(Integer)) == counts
    gc.collect()  # which also empties the lists of spare tuples
    assert sys.getallocatedblocks() - blocks < 500
