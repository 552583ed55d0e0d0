"""One small case of each problem in `solutions`, with its answer from the definition.

Each function has the name of its problem, and returns the lines of the input and of the output.
"""

import collections
import functools
import itertools
import math

import flint
import gmpy2
import sympy
from fields import FlintField
from oracles import (
    P,
    horner,
    randoms,
    schoolbook,
    subset_exp,
    subset_powers,
    subset_product,
    truncated_product,
)
from sympy.functions.combinatorial.numbers import stirling

N = 700
A, B = randoms(N, 1, P), [0, *randoms(N - 1, 1, P)]
SET_A, SET_B = A[:32], B[:32]
SPARSE = {3: 4, 10: P - 1, 77: 12345}


def reduced(values):
    return [int(x) % P for x in values]


def poly(coefficients):
    return flint.nmod_poly(coefficients, P)


def terms(polynomial, count=None):
    return [int(polynomial[i]) for i in range(len(polynomial) if count is None else count)]


def column(values):
    return [[x] for x in values]


# ---- Convolution ----


def convolution_mod(mod=P):
    a, b = randoms(N, 0, mod), randoms(90, 0, mod)
    return [[N, 90], a, b], [schoolbook(a, b, mod)]


convolution_mod_large = convolution_mod
convolution_mod_1000000007 = functools.partial(convolution_mod, 10**9 + 7)
convolution_mod_2_64 = functools.partial(convolution_mod, 2**64)


def convolution_F_2_64():
    a, b = [2**64 - 1, *randoms(40, 0, 2**64)], randoms(30, 0, 2**64)
    field = FlintField(2, 2**64 + 0b11011)
    return [[41, 30], a, b], [field.numbers(field.poly(a) * field.poly(b))]


def _combining(header, length, place):
    a, b, c = A[:length], A[-length:], [0] * length
    for i, j in itertools.product(range(length), repeat=2):
        c[place(i, j)] += a[i] * b[j]
    return [*header, a, b], [reduced(c)]


def bitwise_and_convolution():
    return _combining([[5]], 32, lambda i, j: i & j)


def bitwise_xor_convolution():
    return _combining([[5]], 32, lambda i, j: i ^ j)


def mul_mod2n_convolution():
    return _combining([[6]], 64, lambda i, j: i * j % 64)


def mul_modp_convolution():
    return _combining([[41]], 41, lambda i, j: i * j % 41)


def multivariate_convolution_cyclic():
    return _combining([[P, 2], [4, 7]], 28, lambda i, j: (i + j) % 4 + (i // 4 + j // 4) % 7 * 4)


def multivariate_convolution():
    a, b = A[:30], B[:30]
    return [[3], [2, 3, 5], a, b], [reduced(truncated_product(a, b, (5, 3, 2)))]


def _big_integers(base, answer, signs):
    huge = gmpy2.mpz(10) ** 9000 - 1
    pairs = [
        (huge, signs * huge),
        (huge**3, gmpy2.mpz(7) ** 5000),
        (0, signs * 5),
        (signs * 12, 12),
    ]
    sides = pairs, [answer(x, y) for x, y in pairs]
    given, expected = ([[gmpy2.digits(x, base).upper() for x in y] for y in side] for side in sides)
    return [[len(pairs)], *given], expected


addition_of_big_integers = functools.partial(_big_integers, 10, lambda x, y: [x + y], -1)
addition_of_hex_big_integers = functools.partial(_big_integers, 16, lambda x, y: [x + y], -1)
multiplication_of_big_integers = functools.partial(_big_integers, 10, lambda x, y: [x * y], -1)
multiplication_of_hex_big_integers = functools.partial(_big_integers, 16, lambda x, y: [x * y], -1)
division_of_big_integers = functools.partial(_big_integers, 10, divmod, 1)
division_of_hex_big_integers = functools.partial(_big_integers, 16, divmod, 1)


def wildcard_pattern_matching():
    s, t = "abz*ba*zzab*aaz", "a*z"
    starts = range(len(s) - len(t) + 1)
    found = (all(x == y or "*" in (x, y) for x, y in zip(s[i:], t)) for i in starts)
    return [[s], [t]], [["".join(str(int(match)) for match in found)]]


# ---- Series ----


def _exp(a):
    f = [1]
    for n in range(1, N):  # f' = a' * f
        f.append(sum(k * a[k] * f[n - k] for k in range(1, n + 1)) * pow(n, -1, P) % P)
    return f


def _log(a):
    return terms((poly(a).derivative() * poly(a).inverse_series_trunc(N)).integral(), N)


def _sparse(nonzero, *extra):
    """The lines that give such a series, and all its terms."""
    lines = [[N, len(nonzero), *extra], *sorted(nonzero.items())]
    return lines, [nonzero.get(i, 0) for i in range(N)]


def exp_of_formal_power_series():
    return [[N], B], [_exp(B)]


def exp_of_formal_power_series_sparse():
    lines, a = _sparse(SPARSE)
    return lines, [_exp(a)]


def log_of_formal_power_series():
    return [[N], _exp(B)], [B]


def log_of_formal_power_series_sparse():
    lines, a = _sparse({0: 1, **SPARSE})
    return lines, [_log(a)]


def inv_of_formal_power_series():
    return [[N], A], [terms(poly(A).inverse_series_trunc(N), N)]


def inv_of_formal_power_series_sparse():
    lines, a = _sparse({0: 5, **SPARSE})
    return lines, [terms(poly(a).inverse_series_trunc(N), N)]


def inv_of_formal_power_series_2d():
    a = [[1, P - 1, 0, 0], [P - 1, 0, 0, 0], [0, 0, 0, 0]]  # 1 - x - y
    return [[3, 4], *a], [[math.comb(i + j, i) for j in range(4)] for i in range(3)]


def pow_of_formal_power_series():
    return [[N, 10**18], A], [terms(poly(A).pow_trunc(10**18, N), N)]


def pow_of_formal_power_series_sparse():
    lines, a = _sparse(SPARSE, 21)
    return lines, [terms(poly(a) ** 21, N)]


def sqrt_of_formal_power_series():
    root = [2, *A[1:]]
    return [[N], terms(poly(root) ** 2, N)], [root]


def sqrt_of_formal_power_series_sparse():
    return _sparse(SPARSE)[0], [[-1]]  # its first term has an odd degree


def composition_of_formal_power_series():
    return [[N], A, B], [terms(poly(A).compose_mod(poly(B), poly([0] * N + [1])), N)]


def compositional_inverse_of_formal_power_series():
    catalan = [math.comb(2 * i, i) // (i + 1) for i in range(N - 1)]
    return [[N], [0, 1, P - 1] + [0] * (N - 3)], [reduced([0, *catalan])]


composition_of_formal_power_series_large = composition_of_formal_power_series
compositional_inverse_of_formal_power_series_large = compositional_inverse_of_formal_power_series


# ---- Polynomials ----

GEOMETRIC = [3 * pow(5, i, P) % P for i in range(N)]


def _values(points):
    return [horner(A, x, P) for x in points]


def multipoint_evaluation():
    return [[N, N], A, B], [_values(B)]


def multipoint_evaluation_on_geometric_sequence():
    return [[N, 90, 3, 5], A], [_values(GEOMETRIC[:90])]


def polynomial_interpolation():
    return [[N], B, _values(B)], [A]


def polynomial_interpolation_on_geometric_sequence():
    return [[N, 3, 5], _values(GEOMETRIC)], [A]


def shift_of_sampling_points_of_polynomial():
    return [[N, 90, P - 40], _values(range(N))], [_values(range(-40, 50))]


def polynomial_taylor_shift():
    return [[N, 12345], A], [terms(poly(A)(poly([12345, 1])))]


def conversion_from_monomial_basis_to_newton_basis():
    f, newton = poly(A), []
    for point in B:
        f, rest = divmod(f, poly([-point, 1]))
        newton.append(int(rest[0]))
    return [[N], A, B], [newton]


def division_of_polynomials():
    q, r = divmod(poly(A), poly(B[:90]))
    return [[N, 90], A, B[:90]], [[len(q), len(r)], terms(q), terms(r)]


def inv_of_polynomials():
    inverse = poly(A).xgcd(poly(B[:90]))[1]
    return [[N, 90], A, B[:90]], [[len(inverse)], terms(inverse)]


def product_of_polynomial_sequence():
    factors = [A[i : i + 1 + i % 5] for i in range(60)]
    lines = ([len(f) - 1, *f] for f in factors)
    return [[len(factors)], *lines], [terms(math.prod(map(poly, factors)))]


def polynomial_root_finding():
    f = poly(A[:20]) * math.prod(poly([x, 1]) for x in [*B[:9], B[3]])
    roots = sorted(int(root) for root, _ in f.roots())
    return [[f.degree()], terms(f)], [[len(roots)], roots]


def factorization_of_polynomials():
    f = flint.nmod_poly([*A[:30], 1], 7) * flint.nmod_poly([1, 0, 1], 7) ** 7
    factors = sorted((g.degree(), terms(g), count) for g, count in f.factor()[1])
    lines = ([count, degree, *g] for degree, g, count in factors)
    return [[f.degree(), 7], terms(f)], [[len(factors)], *lines]


# ---- Recurrences ----


def _recurrent(count):
    s = A[:9]
    while len(s) < count:
        s.append(sum(c * x for c, x in zip(B[:9], s[:-10:-1])) % P)
    return s


def kth_term_of_linearly_recurrent_sequence():
    return [[9, N], A[:9], B[:9]], [_recurrent(N + 1)[N:]]


def consecutive_terms_of_linear_recurrent_sequence():
    return [[9, N, 90], A[:9], B[:9]], [_recurrent(N + 90)[N:]]


def find_linear_recurrence():
    return [[40], _recurrent(40)], [[9], B[:9]]


def sum_of_exponential_times_polynomial():
    return [[7, 30, N]], [reduced([sum(7**i * i**30 for i in range(N))])]


def sum_of_exponential_times_polynomial_limit():
    fubini = sum(math.factorial(k) * stirling(30, k) for k in range(31))
    return [[pow(2, -1, P), 30]], [reduced([2 * fubini])]  # the sum of i^30 / 2^i


# ---- Set power series ----


def subset_convolution():
    return [[5], SET_A, SET_B], [reduced(subset_product(SET_A, SET_B))]


def exp_of_set_power_series():
    return [[5], SET_B], [reduced(subset_exp(SET_B))]


def log_of_set_power_series():
    return [[5], reduced(subset_exp(SET_B))], [SET_B]


def polynomial_composite_set_power_series():
    f = A[-9:]
    out = [sum(c * x for c, x in zip(f, powers)) for powers in zip(*subset_powers(SET_A, 9))]
    return [[9, 5], f, SET_A], [reduced(out)]


def power_projection_of_set_power_series():
    out = [sum(w * x for w, x in zip(SET_B, power)) for power in subset_powers(SET_A, 9)]
    return [[5, 9], SET_A, SET_B], [reduced(out)]


def chromatic_polynomial():
    cycle = [(i, (i + 1) % 5) for i in range(5)]
    return [[5, 5], *cycle], [terms(poly([-1, 1]) ** 5 - poly([-1, 1]))]


# ---- Counting ----


def factorial():
    return [[3], *column([0, N, P - 1])], column([1, math.factorial(N) % P, P - 1])


def many_factorials():
    return [[90], *column(range(90))], column(reduced(map(math.factorial, range(90))))


def binomial_coefficient_prime_mod():
    pairs = list(itertools.product(range(13), repeat=2))
    return [[len(pairs), 13], *pairs], column(math.comb(n, k) % 13 for n, k in pairs)


def q_binomial_coefficient_prime_mod():
    @functools.cache
    def gaussian(n, k):
        return gaussian(n - 1, k - 1) + 3**k * gaussian(n - 1, k) if 0 < k <= n else int(k == 0)

    pairs = list(itertools.product(range(13), repeat=2))
    return [[len(pairs), 13, 3], *pairs], column(gaussian(n, k) % 13 for n, k in pairs)


def bell_number():
    return [[40]], [reduced(map(sympy.bell, range(41)))]


def bernoulli_number():
    numbers = map(flint.fmpq.bernoulli, range(41))
    return [[40]], [reduced(x.p * pow(int(x.q), -1, P) for x in numbers)]


def partition_function():
    return [[N]], [reduced(flint.fmpz(n).partitions_p() for n in range(N + 1))]


def stirling_number_of_the_first_kind():
    return [[40]], [reduced(stirling(40, k, kind=1, signed=True) for k in range(41))]


def stirling_number_of_the_first_kind_fixed_k():
    return [[40, 7]], [reduced(stirling(n, 7, kind=1, signed=True) for n in range(7, 41))]


def stirling_number_of_the_second_kind():
    return [[40]], [reduced(stirling(40, k) for k in range(41))]


def stirling_number_of_the_second_kind_fixed_k():
    return [[40, 7]], [reduced(stirling(n, 7) for n in range(7, 41))]


def sharp_p_subset_sum():
    sizes = randoms(12, 1, 9)
    subsets = itertools.product(*([0, size] for size in sizes))
    counts = collections.Counter(map(sum, subsets))
    return [[12, 30], sizes], [[counts[total] for total in range(1, 31)]]


def number_of_increasing_sequences_between_two_sequences():
    low, high = randoms(N, 0, 50), randoms(N, 850, 901)
    ways = [1] + [0] * 899  # by the last term
    for least, bound in zip(low, high):
        ways = [x % P * (least <= i < bound) for i, x in enumerate(itertools.accumulate(ways))]
    return [[N, 900], low, high], [[sum(ways) % P]]
