"""The audit and the checks fail every broken function, and pass every right one."""

import sys

import mutants
import numpy as np
import pytest

from ntt import check
from ntt._cli import main

both_precisions = pytest.mark.parametrize("dtype", ["float32", "float64"])
# An audit shows these, but no one result does: there is none, or it is right for its own type.
FOR_AUDITS_ONLY = {
    "a_narrower_product",
    "a_narrower_type",
    "bits_of_a_float",
    "divides_by_the_levels",
    "exits_quietly",
    "recursion_without_a_base_for_one_point",
    "refuses_some_values",
    "table_of_16_twiddles",
    "table_that_does_not_broadcast",
    "up_to_32_points",
}
# The others show their fault within 7 terms.
LATE = {
    "bits_of_a_float": "17",
    "chirp_overflows_a_byte": "17",
    "drops_a_partial_block": "33",
    "exits_quietly": "30",
    "one_wrong_twiddle": "64",
    "overlap_without_the_add": "33",
    "short_kernels_are_correlated": "41",
    "table_of_16_twiddles": "17",
    "table_that_does_not_broadcast": "33",
    "twiddles_of_four_digits": "8",
    "up_to_32_points": "40",
}


@pytest.fixture
def audit(monkeypatch, capsys):
    monkeypatch.setattr(sys, "path", list(sys.path))

    def run(function, dtype, *options):
        monkeypatch.setattr(mutants, "subject", function, raising=False)
        status = main(["audit", "mutants.subject", "--dtype", dtype, "--max-size", *options])
        return status, "".join(capsys.readouterr())

    return run


def test_there_are_enough():
    assert len(mutants.BROKEN.keys() - FOR_AUDITS_ONLY) >= 25


@pytest.mark.parametrize("dtype", ["float32", pytest.param("float64", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", mutants.BROKEN)
@pytest.mark.thorough
@pytest.mark.planted_faults
def test_a_broken_function_fails_its_audit(audit, name, dtype):
    size = LATE.get(name, "7")
    status, text = audit(mutants.BROKEN[name], dtype, size)
    assert status == 1 and "FAILED at" in text, text


@both_precisions
@pytest.mark.parametrize("size", ["9", pytest.param("2^14", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", sorted(mutants.RIGHT))
@pytest.mark.thorough
def test_a_right_function_passes_its_audit(audit, name, size, dtype):
    inverse = ["--inverse"] * name.endswith("ifft")
    status, text = audit(mutants.RIGHT[name], dtype, size, *inverse)
    assert status == 0, text


@pytest.mark.thorough
def test_a_crash_is_told_from_a_refusal(audit):
    text = audit(mutants.table_of_16_twiddles, "float64", "20")[1]
    assert "size 17, random input: it crashed with IndexError" in text and "refused" not in text
    text = audit(mutants.even_lengths, "float64", "8")[1]
    assert "refused (RuntimeError: the length must be even)" in text and "that it takes" in text


def test_refused_operands_are_not_passed_over_in_silence(audit):
    assert "refused some operands of unequal" in audit(mutants.equal_lengths, "float64", "4")[1]


def test_a_failure_names_both_lengths(audit):
    assert "input of 1 and 2 terms" in audit(mutants.swaps_and_reverses, "float64", "4")[1]


def checks_of(function, dtype):
    """Whether each of a few results passes, without the audit's choice of inputs."""
    random = np.random.default_rng(0)
    for n in 1, 2, 3, 7, 33, 64, 65:
        for scale in 1, 1e-15, 0:
            a = (random.normal(size=n) * scale).astype(dtype)
            if function.__code__.co_argcount == 2:
                for m in 1, 2, n, 2 * n + 70:
                    b = random.normal(size=m).astype(dtype)
                    mode = "same" if function is mutants.centre_of_an_even_kernel else "full"
                    result = function(a, b)
                    fits = len(result) == (n if mode == "same" else n + m - 1)
                    yield check.convolution(a, b, result, mode=mode).ok if fits else None
            elif len(function(np.ones(8))) == 5:
                yield check.rfft(a, function(a)).ok
            else:
                for x in a + 1j * a[::-1], a + 0j:
                    yield check.fft(x, function(x)).ok


@both_precisions
@pytest.mark.parametrize("name", sorted(mutants.BROKEN.keys() - FOR_AUDITS_ONLY))
def test_a_broken_result_fails_its_check(name, dtype):
    expected = None if name == "length_of_the_first_operand" else False  # a wrong shape
    assert expected in checks_of(mutants.BROKEN[name], dtype)


@both_precisions
@pytest.mark.parametrize("function", [mutants.textbook, mutants.by_overlap_add])
def test_the_same_code_without_a_fault_passes(function, dtype):
    assert all(checks_of(function, dtype))
