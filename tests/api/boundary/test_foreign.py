"""Containers, residues and polynomials from Python and from other libraries."""

import array
import collections
import ctypes
import sqlite3
import types
import warnings

import flint
import numpy as np
import pytest
import sympy
from sympy.polys.domains.modularinteger import ModularIntegerFactory

import ntt
from ntt import Poly, bitwise, check, series
from ntt._bundle.runtime.pure import convolution, transform

# Each takes two terms whose order matters.
IN_ORDER = {
    "convolve": lambda a: ntt.convolve(a, [1]),
    "convolve, second": lambda a: ntt.convolve([1], a),
    "convolve, a row": lambda a: ntt.convolve([a], [[1]]),
    "convolve, n": lambda a: ntt.convolve([[1]], [[1]], mode="cyclic", n=a),
    "correlate": lambda a: ntt.correlate(a, [1]),
    "ntt": lambda a: ntt.ntt(a, 7),
    "intt": lambda a: ntt.intt(a, 7),
    "crt, residues": lambda a: ntt.crt(a, [3, 5]),
    "crt, moduli": lambda a: ntt.crt([0, 1], a),
    "crt, an entry": lambda a: ntt.crt([a, a], [3, 5]),
    "Poly": Poly,
    "interpolate, xs": lambda a: Poly.interpolate(a, [3, 4], 7),
    "interpolate, ys": lambda a: Poly.interpolate([3, 4], a, 7),
    "product, a factor": lambda a: Poly.product([a]),
    "inverse": lambda a: series.inverse(a, 3),
    "log": lambda a: series.log(a, 3, 7),
    "compose": lambda a: series.compose(a, [0, 1], 3),
    "nth_term": lambda a: series.nth_term([1, 1], a, 5),
    "find_recurrence": lambda a: series.find_recurrence(a, 7),
    "walsh_hadamard": bitwise.walsh_hadamard,
    "bitwise": lambda a: bitwise.convolve(a, [1, 2], op="or"),
    "fft": lambda a: ntt.fft.fft(a).tolist(),
    "error_bound": lambda a: ntt.fft.error_bound(a, [1]),
    "check, x": lambda a: check.fft(a, [3, -1]).ok,
    "check, result": lambda a: check.convolution([1, 2], [1], a).ok,
    "pure convolve": lambda a: convolution.convolve(a, [1]),
    "pure ntt": lambda a: transform.ntt(a, 7),
}
IN_ANY_ORDER = {
    "from_roots": Poly.from_roots,
    "Poly.product": Poly.product,
    "integers.product": ntt.integers.product,
    "points": lambda a: sorted(Poly([1, 1])(a)),
    "axes": lambda a: ntt.convolve([[[1, 2]]], [[[3, 4]]], axes=a),
}
EVERY_CALL = {**IN_ORDER, **IN_ANY_ORDER}


@pytest.mark.parametrize("name", EVERY_CALL)
def test_a_mapping_is_refused_and_its_views_are_read(name):
    call, terms = EVERY_CALL[name], {1: 2, 2: 1}
    for kind in dict, collections.Counter, types.MappingProxyType, sympy.Dict:
        with pytest.raises(TypeError, match="read by its keys"):
            call(kind(terms))
    row = sqlite3.connect(":memory:")
    row.row_factory = sqlite3.Row
    (by_position,) = row.execute("select 1, 2")
    row.close()
    for same in terms.keys(), {7: 1, 5: 2}.values(), by_position, (ctypes.c_int * 2)(1, 2):
        assert call(same) == call([1, 2])


@pytest.mark.parametrize("kind", [set, frozenset])
def test_a_set_is_good_only_where_order_is_free(kind):
    for call in IN_ORDER.values():
        with pytest.raises(TypeError, match="has no order"):
            call(kind([1, 2]))
    for call in IN_ANY_ORDER.values():
        assert call(kind([1, 2])) == call([1, 2])
    with pytest.raises(TypeError, match="has no order"):
        ntt.convolve([[1]], [[1]], mode="cyclic", n=[2, 3], axes=kind([0, 1]))


def test_a_table_is_its_values():
    pandas = pytest.importorskip("pandas")
    rows = [[1, 2], [3, 4]]
    for table in pandas.DataFrame(rows, columns=[7, 8]), sympy.Matrix(rows), flint.fmpz_mat(rows):
        assert ntt.crt(table, [3, 5]) == [13, 14]
        assert Poly.product(table) == Poly([3, 10, 8])
        assert ntt.convolve(table, [[1]]) == rows
        assert check.exact_convolution(table, [[1]]).tolist() == rows
    mixed = pandas.DataFrame({"a": np.int64([-1]), "b": np.uint64([2**63 + 1])})
    assert ntt.convolve(mixed, [[1]]) == [[-1, 2**63 + 1]]
    assert ntt.crt(pandas.Series([2, 3], ["x", "y"]), [3, 5]) == 8


@pytest.mark.parametrize("rows", [[[1, 2]], [[1], [2]]])
def test_one_row_or_column_of_a_matrix_is_a_vector(rows):
    assert ntt.ntt(flint.fmpz_mat(rows), 5) == [3, 4]
    for vector in sympy.Matrix(rows), flint.fmpz_mat(rows):
        assert ntt.crt(vector, [3, 5]) == 7 and Poly.product(vector) == 2


def sympy_residue(value, mod):
    """As SymPy has it without python-flint."""
    return ModularIntegerFactory(mod, sympy.ZZ, True, sympy.GF(mod))(value)


def galois_array(terms, mod):
    return pytest.importorskip("galois").GF(mod, compile="python-calculate")(terms)


WITH_MODULUS = {
    "Poly": Poly,
    "nmod_poly": flint.nmod_poly,
    "fmpz_mod_poly": lambda terms, mod: flint.fmpz_mod_poly_ctx(mod)(terms),
    "nmod": lambda terms, mod: [flint.nmod(x, mod) for x in terms],
    "fmpz_mod": lambda terms, mod: list(map(flint.fmpz_mod_ctx(mod), terms)),
    "GF": lambda terms, mod: map(sympy.GF(mod), terms),
    "ModularInteger": lambda terms, mod: [sympy_residue(x, mod) for x in terms],
    "galois": galois_array,
}


@pytest.mark.parametrize("kind", WITH_MODULUS)
def test_an_operand_brings_its_modulus(kind):
    def own(terms=(1, 6), mod=7):
        return WITH_MODULUS[kind](list(terms), mod)

    for result, expected in [
        (series.inverse(own(), 4), [1, 1, 1, 1]),
        (series.power(own(), 2, 3), [1, 5, 1]),
        (series.compose([0, 0, 1], own([0, 3]), 3), [0, 0, 2]),
        (series.revert(own([0, 3]), 2, None), [0, 5]),
        (series.log(own(), 2, None), [0, 6]),
        (ntt.convolve(own(), own()), [1, 5, 1]),
        (convolution.convolve([1, -1], own()), [1, 5, 1]),
        (ntt.correlate([2], own()), [5, 2]),
        (ntt.convolve([own()], [[2]])[0], [2, 5]),
        (bitwise.walsh_hadamard(own()), [0, 2]),
        (bitwise.convolve([2, 0], own(), op="xor"), [2, 5]),
        (Poly.product([own(), [2]]).coeffs, [2, 5]),
        (Poly.from_roots(own()).coeffs, [6, 0, 1]),
        ([series.nth_term([1, 1], own(), 3)], [6]),
        # A modulus that is given wins, and crt lifts.
        (series.inverse(own(), 3, 100), [1, 94, 36]),
        (ntt.convolve(own(), own([1, 4], 5), 100), [1, 10, 24]),
        (ntt.crt([own(), own([1, 4], 5)], [7, 5]), [1, 34]),
    ]:
        assert list(map(int, result)) == expected
    for call in ntt.convolve, convolution.convolve, lambda *all: Poly.product(all):
        with pytest.raises(ValueError, match="different moduli"):
            call(own(), own([1, 4], 5))
    assert Poly(own()) == Poly([1, 6], 7)


@pytest.mark.parametrize("residue", [flint.nmod, sympy_residue, galois_array])
def test_one_residue(residue):
    p, five = Poly([1, 2], 7), residue(5, 7)
    assert (p * five, p(five), p.shift(five)) == (p * 5, 4, p.shift(5))
    assert Poly([1, 2])(five) == 4 and Poly([5], 7) == five and Poly([5], 11) != five
    assert ntt.integers.product([five, 3]) == 1 and ntt.crt([five, 0], [7, 2]) == 12
    for call in p.__add__, p.shift, p:
        with pytest.raises(ValueError, match="different moduli"):
            call(residue(1, 5))


def test_an_array_over_an_extension_field_carries_it():
    assert ntt.convolve(galois_array([1, 2], 4), [3]).tolist() == [3, 1]


@pytest.mark.parametrize(
    "make",
    [
        lambda: np.poly1d([3, 2, 1]),
        lambda: np.polynomial.Polynomial(np.array([1, 2, 3], object)),
        lambda: sympy.Poly("3*y**2 + 2*y + 1"),
        lambda: flint.fmpz_poly([1, 2, 3]),
        lambda: pytest.importorskip("galois").Poly(galois_array([3, 2, 1], 7)),
    ],
)
def test_polynomials_are_read_in_their_own_order(make):
    p = make()
    assert Poly(p).coeffs == Poly.product([p]).coeffs == [1, 2, 3]
    assert series.inverse(p, 3, 7) == [1, 5, 1] and series.compose(p, [0, 1], 3) == [1, 2, 3]
    assert ntt.ntt(p, 13) == transform.ntt(p, 13) == [6, 8, 2]


def test_convolve_and_correlate_agree_with_numpy():
    p, q = np.poly1d([1, 2, 3]), np.poly1d([4, 5])
    assert ntt.convolve(p, q) == np.convolve(p, q).tolist()
    assert ntt.correlate(p, q) == np.correlate(p, q, "full").tolist()


@pytest.mark.parametrize("text", ["1/x + 2", "sin(x) + 2", "sqrt(x) + 1", "exp(x)", "pi + 1"])
def test_another_variable(text):
    for read in Poly.from_sympy, Poly, lambda p: series.inverse(p, 2, 7):
        with pytest.raises(ValueError, match="in one variable"):
            read(sympy.Poly(text))


def test_another_basis_or_domain():
    terms = np.array([1, 2, 3], object)
    for p in np.polynomial.Chebyshev(terms), np.polynomial.Polynomial(terms, [0, 4]):
        with pytest.raises(ValueError, match="not in powers of x"):
            Poly(p)


@pytest.mark.parametrize(
    "other",
    [[1, 2], (1, 2), range(2), array.array("i", [1]), np.array([1, 2]), flint.nmod_poly([1], 7)],
    ids=lambda other: type(other).__name__,
)
def test_a_sequence_beside_a_poly_is_told_to_be_wrapped(other):
    p = Poly([1, 2], 7)
    for call in (
        lambda: p * other,
        lambda: other + p,
        lambda: other * p,
        lambda: other - p,
        lambda: divmod(p, other),
        lambda: p.gcd(other),
        lambda: pow(p, 2, other),
        lambda: p * np.poly1d([1, 2]),
    ):
        with pytest.raises(TypeError, match="wrap it in Poly"):
            call()


def test_other_slips_with_a_poly_name_their_cause():
    for call, cause in [
        (lambda: Poly([2]) / 2, "use //"),
        (lambda: Poly.product(Poly([1, 2])), r"write it as \[p\]"),
        (lambda: Poly.product(5), "polys must be a sequence"),
        (lambda: Poly([1, 2])(np.poly1d([1, 2])), "not a polynomial"),
    ]:
        with pytest.raises(TypeError, match=cause):
            call()


def test_a_container_with_operators_of_its_own_gets_its_turn():
    class Vector(list):
        def __rmul__(self, factor):
            return [factor * x for x in self]

    assert Poly([1, 1]) * Vector([2, 3]) == [Poly([2, 2]), Poly([3, 3])]


def test_a_missing_or_masked_entry_is_refused():
    pandas, torch = pytest.importorskip("pandas"), pytest.importorskip("torch")
    gap = pandas.array([1, None], "Int64")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # that they are a prototype
        tensor = torch.masked.masked_tensor(torch.tensor([1, 2]), torch.tensor([True, False]))
    for values in gap, pandas.Series(gap), pandas.Index(gap), pandas.DataFrame({"a": gap}), tensor:
        with pytest.raises(ValueError, match="masked"):
            ntt.modular.add(values, 1, 7)
    assert ntt.convolve(pandas.Series([2**63 + 1], dtype="UInt64"), [1]) == [2**63 + 1]


def test_a_poly_is_an_entry_of_a_table_and_not_a_vector():
    pandas, p = pytest.importorskip("pandas"), Poly([3, 6], 7)
    assert Poly.product(pandas.Series([p, p])) == p * p
    with pytest.raises(TypeError, match="modulus of a Poly"):
        pandas.Series([1, 2]) @ p
