"""check.ntt finds any convention, and its call gives the result."""

import itertools
import random

import numpy as np
import pytest
import sympy
from arithmetics import reversed_bits
from hypothesis import given
from hypothesis import strategies as st

import ntt
from ntt import check

BLS = 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001
GOLDILOCKS = 2**64 - 2**32 + 1


def residues(n, p):
    generator = random.Random(n)
    return [generator.randrange(p) for _ in range(n)]


def by_definition(x, p, root, block=1, negacyclic=False, inverse=False, sides=(), factor=1):
    m = len(x) // block
    rows = [x[j * block : (j + 1) * block] for j in range(m)]
    rows = [rows[j] for j in reversed_bits(m)] if "input" in sides else rows

    def weight(j, k):
        term, value = (k, j) if inverse else (j, k)
        power = pow(root, term * (2 * value + 1 if negacyclic else value), p)
        return pow(power * m, -1, p) if inverse else power

    out = [
        [factor * sum(weight(j, k) * rows[j][c] for j in range(m)) % p for c in range(block)]
        for k in range(m)
    ]
    out = [out[k] for k in reversed_bits(m)] if "output" in sides else out
    return list(itertools.chain(*out))


def called(report, x):
    """What the call at the end of the diagnosis gives."""
    values = eval(report.diagnosis.rpartition(": ")[2], {"ntt": ntt, "np": np, "x": x})
    return np.array(values, object).tolist()


@st.composite
def conventions(draw):
    p = draw(st.sampled_from([3329, 12289, 998244353, GOLDILOCKS, BLS]))
    m, negacyclic = draw(st.sampled_from([2, 4, 16])), draw(st.booleans())
    order = 2 * m if negacyclic else m
    root = pow(ntt.primes.root_of_unity(order, p), 2 * draw(st.integers(0, m)) + 1, p)
    options = {
        "block": draw(st.sampled_from([1, 2, 4, 3])),
        "negacyclic": negacyclic,
        "inverse": draw(st.booleans()),
        "sides": draw(st.sets(st.sampled_from(["input", "output"]))),
        "factor": draw(st.sampled_from([1, m, 2**32, 12345])),
    }
    x = residues(m * options["block"], p)
    return x, by_definition(x, p, root, **options), p


@given(conventions(), st.sampled_from([list, lambda x: np.array(x, object)]))
def test_the_call_gives_the_result(case, container):
    x, result, p = case
    report = check.ntt(container(x), result, p)
    assert report.ok == ((p - 1) % len(x) == 0 and result == sympy.ntt(x, p))
    assert report.ok or (
        "This is the" in report.diagnosis and called(report, container(x)) == result
    )


@given(conventions(), st.data())
def test_wrong_entries_are_named_under_any_convention(case, data):
    x, right, p = case
    if len(x) >= 16:
        places = sorted(data.draw(st.sets(st.integers(0, len(x) - 1), min_size=2, max_size=4)))
        report = check.ntt(x, [v + (k in places) for k, v in enumerate(right)], p)
        assert f"entries at {', '.join(map(str, places))} are wrong" in report.diagnosis
        assert (report.wrong_after_rounding, report.worst_index) == (len(places), places[0])
        assert called(report, x) == right


KEM = {"block": 2, "negacyclic": True}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"root": 17}, "the cyclic transform with the root 17 of order 256."),
        ({"sides": ["input"]}, "the default root, and its input in bit-reversed order"),
        ({"inverse": True}, "ntt.intt(x, 3329)"),
        (
            {"inverse": True, "factor": 256},
            "inverse cyclic transform with the default root, and no",
        ),
        ({"inverse": True, "root": 17}, "ntt.intt(x, 3329, root=17)"),
        ({"factor": pow(2, -16, 3329)}, "a factor of 169, which is 1/R for Montgomery's R = 2^16"),
        ({"factor": 1234}, "a factor of 1234."),
        ({**KEM, "root": 17, "sides": ["output"]}, "one layer left out"),
        ({**KEM, "root": 17, "sides": ["input"], "inverse": True, "factor": 2**16}, "R = 2^16"),
    ],
)
def test_the_plainest_description(options, words, engine):
    x = residues(256, 3329)
    result = by_definition(x, 3329, **{"root": ntt.primes.root_of_unity(256, 3329), **options})
    report = check.ntt(x, result, 3329)
    assert words in report.diagnosis and "Other conventions" not in report.diagnosis
    assert called(report, x) == result and not report


def test_our_own_passes_in_any_representatives(engine):
    x = residues(12, 13)
    result = ntt.ntt(x, 13)
    for same in result, [v - 13 for v in result], np.array(result) + 26:
        report = check.ntt(x, same, 13)
        assert (report.ok, report.max_error, report.diagnosis) == (True, 0, None)
    assert check.ntt([1], [3], 2) and not check.ntt([1], [0], 2)


def test_lengths_that_are_no_powers_of_two():
    x = residues(15, 31)
    result = by_definition(x, 31, 11, negacyclic=True, factor=5)
    assert called(check.ntt(x, result, 31), x) == result


def test_a_length_that_only_blocks_make_possible():
    x = residues(64, 17)
    result = by_definition(x, 17, 3, block=8, negacyclic=True, sides=["output"])
    report = check.ntt(x, result, 17)
    assert not report and "3 layers left out" in report.diagnosis and called(report, x) == result
    with pytest.raises(ValueError, match="64 does not divide p - 1"):
        check.ntt(x, x[::-1], 17)


def test_batches_and_raw_arrays():
    x = np.reshape(residues(48, 97), (3, 16))
    result = [by_definition(row, 97, 8, 2, True, sides=["input"]) for row in x.tolist()]
    assert called(check.ntt(x, result, 97), x) == result
    result[2][5] += 1
    assert "entry at (2, 5) is wrong" in check.ntt(x, result, 97).diagnosis
    raw = np.frombuffer(b"".join(v.to_bytes(32, "little") for v in residues(8, BLS)), "V32")
    assert check.ntt(raw, ntt.ntt(raw, BLS), BLS)
    assert (
        "order='bit-reversed'"
        in check.ntt(raw, ntt.ntt(raw, BLS, order="bit-reversed"), BLS).diagnosis
    )


def test_a_spectrum_that_few_entries_tell_from_others():
    p, root = 12289, pow(ntt.primes.root_of_unity(1024, 12289), 77, 12289)
    spectrum = [5] * 1024
    spectrum[301] = 6
    x = ntt.intt(spectrum, p, root=root)
    assert called(check.ntt(x, spectrum, p), x) == spectrum


def test_an_input_that_tells_little():
    report = check.ntt([1, 0, 0, 0], [2, 2, 2, 2], 17)
    assert "Other conventions give it too" in report.diagnosis


def test_no_convention_is_made_up():
    for n, p in (16, 17), (256, 3329), (8, BLS):
        x = residues(n, p)
        for result in x[::-1], [0] * n:
            report = check.ntt(x, result, p)
            wrong = sum(a != b for a, b in zip(result, sympy.ntt(x, p)))
            assert report.diagnosis.startswith("No convention gives this result. For ntt.ntt")
            assert report.wrong_after_rounding == wrong
    shuffled = random.Random(0).sample(ntt.ntt(x, p), n)
    assert "right values, in an order" in check.ntt(x, shuffled, p).diagnosis


def test_half_of_the_entries_wrong():
    x, p = residues(512, 12289), 12289
    result = ntt.ntt(x, p, negacyclic=True, order="bit-reversed")
    result[256:] = residues(256, p)
    report = check.ntt(x, result, p)
    assert "negacyclic" in report.diagnosis and "at 256, 257," in report.diagnosis


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        (([1, 2], [3], 17), ValueError, r"\(1,\).*\(2,\)"),
        (([], [], 17), ValueError, "x is empty"),
        (([1, 2], [3, 4], 15), ValueError, "prime"),
        (([1, 2], [3.5, 4], 17), TypeError, "result"),
        (([1, 2], [3, 4], None), ValueError, "mod must be a prime"),
    ],
)
def test_bad_input(arguments, error, words):
    with pytest.raises(error, match=words):
        check.ntt(*arguments)


def test_a_star_import_does_not_hide_the_package():
    names = {"ntt": ntt}
    exec("from ntt.check import *", names)
    assert names["ntt"] is ntt and "audit" in names


@pytest.mark.parametrize(("n", "block"), [(18, 3), (36, 3), (45, 5)])
def test_blocks_of_any_divisor(n, block):
    x = np.random.default_rng(n).integers(7561, size=n)
    result = ntt.ntt(x.reshape(-1, block), 7561, axis=0).ravel()
    assert f"blocks of {block} terms" in check.ntt(x, result, 7561).diagnosis
