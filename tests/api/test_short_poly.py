"""The native operators of `Poly` on few terms, and what they leave to its Python methods."""

import copy
import itertools
import math
import operator
import pickle

import pytest
from oracles import P, randoms, run_python, schoolbook

from ntt import Poly

MODULI = [2, 6, P, 2**32, 2**63, 2**63 + 1, 2**64 - 59, 2**64 - 1, 2**64]
OPERATORS = operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod, divmod


class Subclass(Poly):
    pass


def reduced(terms, mod):
    terms = [x % mod for x in terms]
    while terms and not terms[-1]:
        terms.pop()
    return terms


def combined(operation, a, b, mod):
    return reduced(itertools.starmap(operation, itertools.zip_longest(a, b, fillvalue=0)), mod)


def long_division(a, b, mod):
    rest, quotient, scale = list(a), [], pow(b[-1], -1, mod)
    for shift in reversed(range(len(a) - len(b) + 1)):
        quotient.insert(0, rest[shift + len(b) - 1] * scale % mod)
        for i, x in enumerate(b):
            rest[shift + i] -= quotient[0] * x
    return reduced(quotient, mod), reduced(rest, mod)


def check_operators(a, b, mod, make):
    p, q = make(a, mod), make(b, mod)
    a, b = reduced(a, mod), reduced(b, mod)
    assert (p + q).coeffs == combined(operator.add, a, b, mod)
    assert (p - q).coeffs == combined(operator.sub, a, b, mod)
    assert (p - p).degree == -1
    assert (p * q).coeffs == reduced(schoolbook(a, b), mod)
    if b and math.gcd(b[-1], mod) == 1:
        expected = long_division(a, b, mod)
        assert ((p // q).coeffs, (p % q).coeffs) == expected
        assert tuple(each.coeffs for each in divmod(p, q)) == expected
    else:
        for operation in operator.floordiv, operator.mod, divmod:
            with pytest.raises(ZeroDivisionError):
                operation(p, q)


def strided(terms, mod):
    return Poly([1, *terms[::-1], 1], mod)[-2:0:-1]


@pytest.mark.parametrize("make", [Poly, strided, Subclass])
@pytest.mark.parametrize("mod", [1, *MODULI])
def test_operators_on_few_terms(mod, make):
    for m, n in itertools.product([0, 1, 2, 4, 8], repeat=2):
        check_operators(randoms(m, 0, mod), randoms(n, 0, mod, 1), mod, make)
        check_operators([mod - 1] * m, [mod - 1] * n, mod, make)


@pytest.mark.parametrize("mod", [P, 2**64 - 1])
def test_maximal_terms_at_each_boundary_of_size(mod):
    for m, n in (64, 32), (64, 33), (256, 1), (255, 2), (256, 2), (256, 128), (257, 2), (2, 257):
        check_operators([mod - 1] * m, [mod - 1] * n, mod, Poly)
        check_operators(randoms(m, 1, mod), [*randoms(n - 1, 0, mod, 1), 2], mod, Poly)


@pytest.mark.parametrize("mod", MODULI)
def test_ints_on_both_sides_of_a_word(mod):
    edges = [0, 1, -1, mod, -mod, 2**63 - 1, 2**63, -(2**63), -(2**63) - 1, 2**64 - 1, 2**64, True]
    for pair in itertools.product(edges, repeat=2):
        assert Poly(pair, mod).coeffs == reduced(pair, mod)
    a = randoms(5, 0, mod)
    for c in edges:
        p = Poly(a, mod)
        assert (p + c).coeffs == (c + p).coeffs == combined(operator.add, a, [c], mod)
        assert (p - c).coeffs == combined(operator.sub, a, [c], mod)
        assert (c - p).coeffs == combined(operator.sub, [c], a, mod)
        assert (p * c).coeffs == (c * p).coeffs == reduced([x * c for x in a], mod)


@pytest.mark.parametrize("operation", OPERATORS)
def test_other_operands_get_their_errors(operation):
    p = Poly([1, 2], 7)
    for other in Poly([1], 11), Poly([1]), Poly([1], 2**64 + 7):
        with pytest.raises(ValueError, match="different moduli"):
            operation(p, other)
    for other in None, [1], "1", 1.5:
        with pytest.raises(TypeError):
            operation(p, other)
    with pytest.raises(AttributeError):
        operation(object.__new__(Poly), p)


def test_a_subclass_keeps_its_type_and_its_turn():
    class Reflecting(Poly):
        def __radd__(self, other):
            return "reflected"

    assert type(Subclass([1, 2], 7) * Poly([3], 7)) is Subclass
    assert Poly([1], 7) + Reflecting([1], 7) == "reflected"


def test_a_result_is_a_value_like_any_other():
    expected = Poly(iter([3, 3, 1]), 7)
    for remake in copy.copy, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p)), lambda p: p:
        assert {remake(Poly([1, 2], 7) * Poly([3, 4], 7))} == {expected}


def test_the_operators_work_without_the_extension():
    run_python(
        """
        import sys
        sys.modules["ntt._native"] = None
        from ntt import Poly
        p = Poly([1, 2], 7)
        assert ((p * p + 1) % Poly([0, 0, 1], 7)).coeffs == [2, 4]
        """,
        NTT_ENGINE="numpy",
    )
