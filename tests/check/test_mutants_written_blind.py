"""Transforms that were not written with the audit's trials in mind."""

import time

import mutants_written_blind as blind
import numpy as np
import pytest

from ntt import check

KINDS = {
    "ifft": {"kind": "fft", "inverse": True},
    "fft2": {"kind": "fftn"},
    "convolve": {"kind": "convolution"},
}
# What the summary says of each, at the size where its bug shows.
WORDS = {
    "short_pi": "as if pi were 3.14159265359",
    "running_twiddle": "random input",
    "sine_from_cosine": "inaccurate twiddle factors",
    "short_indices": "indices 65536 to 131071",
    "table_typo": "w^37 in stage 9",
    "radix4_third_twiddle": "random input",
    "stockham_wrong_buffer": "is skipped",
    "radix11_constant": "inaccurate twiddle factors",
    "bluestein_int32": "overflows int32",
    "bluestein_short_padding": "pad it to 259",
    "rader_false_generator": "random input",
    "four_step_square": "another order",
    "dirty_scratch": "keeps state",
    "shared_output": "reuses the buffer",
    "ignores_strides": "the strides",
    "chops_small_values": "a fixed threshold",
    "keeps_integer_type": "integer-typed input",
    "batch_remainder": "rows 64 to 66",
    "inverse_by_reversal": "shifted by -1",
    "single_reciprocal": "normalisation",
    "packed_middle_bin": "index 16: it is conjugated",
    "odd_nyquist": "index 31: it is real",
    "makhoul_odd": "indices 1 modulo 2",
    "unreduced_cosines": "random input",
    "tiled_columns": "columns 32 to 39",
    "memory_order": "transposed input",
    "overlap_add_long_kernel": "random input",
    "convolve_one_short": "wrap around",
}


def audit(function, kind, size, options, **more):
    sizes = [int(np.max(size))]
    if function is blind.dirty_scratch:
        sizes.append(120)
    return check.audit(function, sizes=sizes, **KINDS.get(kind, {"kind": kind}), **options, **more)


@pytest.mark.thorough
@pytest.mark.parametrize("name", [name for name, x in blind.BROKEN.items() if x[1] != "ntt"])
def test_a_broken_transform_fails(name):
    outcome = audit(*blind.BROKEN[name])
    assert not outcome and WORDS[name] in str(outcome), str(outcome)


@pytest.mark.thorough
@pytest.mark.parametrize("name", [name for name, x in blind.RIGHT.items() if x[1] != "ntt"])
def test_a_right_transform_passes(name):
    dtype = "float32" if name.startswith("single") else "float64"
    audit(*blind.RIGHT[name], dtype=dtype).assert_ok()


def test_modular_transforms():
    x = np.arange(64) ** 3
    assert check.ntt(x, blind.goldilocks(x), blind.GOLDILOCKS)
    ones = np.ones(64, int)  # any representative of a residue passes, so p does for 0
    assert check.ntt(ones, blind.unreduced_difference(ones), blind.P)


@pytest.mark.thorough
def test_a_rare_wrong_product_is_found():
    rows = np.random.default_rng(0).integers(0, blind.P, (6, 65536))
    verdicts = [check.ntt(x, blind.float_quotient(x), blind.P).ok for x in rows]
    assert verdicts == [True] * 5 + [False]


def test_raders_algorithm_passes_on_a_constant():
    x = np.full(8209, 0.75 + 0.625j)
    result = blind.primes_only(x)
    assert check.fft(x, result)
    assert not check.fft(x, result + abs(result[0]) * 2.0**-52)


def test_the_summary_passes_over_a_coincidence_at_a_short_size():
    text = str(check.audit(blind.packed_middle_bin, sizes=[4, 6, 32]))
    assert "that failed: 4, 32" in text and "opposite sign" not in text


def test_a_function_of_unlisted_sizes_gets_every_trial():
    def radix3(x):
        return blind.powers_of_three(x) * (len(x) < 9 or x.flags.contiguous)

    assert "strided input" in str(check.audit(radix3, max_size=9))


@pytest.mark.thorough
def test_long_sizes_are_tried_by_default():
    failed = [row.size for row in check.audit(blind.short_indices).rows if not row.ok]
    assert failed == [2**17]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("trouble", "ok", "words"),
    [
        (lambda n: n == 2**14 and time.sleep(0.6), True, "It is slow, so 131072 was not tried"),
        (lambda n: blind.need_power(3 if n > 2**16 else n), True, "no result at 131072"),
        (lambda n: range(2**16)[n], False, "IndexError"),
    ],
)
def test_no_result_at_a_long_size(trouble, ok, words):
    def function(x):
        blind.need_power(len(x))
        trouble(len(x))
        return np.fft.fft(x)

    outcome = check.audit(function)
    assert outcome.ok == ok and words in str(outcome)
