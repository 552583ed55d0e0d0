"""`check.audit`: every kind of function, and what it reports."""

import math

import mutants
import numpy as np
import pytest
import scipy.fft
from matplotlib.figure import Figure
from mutants_of_other_kinds import BROKEN, RIGHT

from ntt import check


@pytest.mark.parametrize("name", BROKEN)
@pytest.mark.thorough
def test_a_broken_function_fails_for_its_own_cause(name):
    function, words, options = BROKEN[name]
    audit = check.audit(function, **options)
    assert not audit and any(
        words in f"size {x.size}, {x.failure}" for x in audit.rows if not x.ok
    ), str(audit)


@pytest.mark.parametrize(
    ("dtype", "size"), [("float32", 5), pytest.param("float64", 2**12, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("name", RIGHT)
@pytest.mark.thorough
def test_a_right_function_is_recognised_and_passes(name, dtype, size):
    function, kind, options = RIGHT[name]
    audit = check.audit(function, dtype=dtype, max_size=size, **options)
    audit.assert_ok()
    assert audit.kind == kind


def wrong_at_6(x):
    return np.fft.fft(x) * (1 + (len(x) == 6)) if len(x) != 7 else x[7]


def test_the_outcome():
    audit = check.audit(wrong_at_6, max_size=8)
    assert (audit.ok, bool(audit), [x.size for x in audit.rows if not x.ok]) == (
        False,
        False,
        [6, 7],
    )
    (x,) = audit.rows[5].inputs
    assert not check.fft(x, wrong_at_6(x)) and audit.rows[5].error == pytest.approx(1)
    assert math.isnan(audit.rows[6].error) and audit.rows[4].inputs == ()
    assert str(audit).startswith("wrong_at_6 as fft in float64") and "FAILED at 1 of 4" in str(
        audit
    )
    with pytest.raises(AssertionError, match=r"size 6, random input.*\n.*size 7.*IndexError"):
        audit.assert_ok()
    marks = {
        line.get_label(): line.get_xdata().tolist()
        for line in audit.plot(Figure().subplots()).lines
    }
    assert (marks["failed"], marks["failed, with no error to show"]) == ([6], [7])


def test_fixed_point_shows_both_ratios():
    function, _, options = RIGHT["fft q15"]
    audit = check.audit(function, max_size=4, **options)
    row = audit.rows[3]
    assert f"{row.snr:.1f} dB   {row.predicted_snr:.1f} dB" in str(audit) and row.snr > 60


def test_a_tolerance():
    assert not check.audit(mutants.pi_of_five_digits, max_size=4)
    assert check.audit(mutants.pi_of_five_digits, max_size=4, tolerance=1e-4)


@pytest.mark.parametrize("name", ["fft2", "my_fft2d", "FFT_2D", "fft3", "rfft2"])
def test_a_name_that_speaks_of_axes_is_held_to_them(name):
    def rows_only(x):
        return np.fft.rfft(x) if name == "rfft2" else np.fft.fft(x)

    rows_only.__name__ = name
    assert "missed ax" in str(check.audit(rows_only, max_size=4))


@pytest.mark.parametrize("n", [8, 256])
def test_a_function_of_one_size(n):
    def of_one_size(x):
        assert len(x) == n
        return np.fft.fft(x)

    of_one_size.__name__ = f"fft{n}"
    audit = check.audit(of_one_size, max_size=n)
    assert audit and audit.kind == "fft" and [x.size for x in audit.rows if not x.refusal] == [n]


def test_a_single_value_is_not_blamed_on_a_factor():
    assert check.fft([0.3 + 0.1j], [0.7]).diagnosis is None


def test_a_stated_kind_is_not_second_guessed():
    assert not check.audit(scipy.fft.dct, kind="dst", max_size=4)
    assert not check.audit(np.fft.ifft, inverse=False, max_size=4)
    assert "must be a sequence" in str(check.audit(np.sum, kind="rfft", max_size=4))


@pytest.mark.parametrize(
    ("function", "options", "error", "words"),
    [
        ("numpy.fft.fft", {}, TypeError, "must be callable"),
        (np.sum, {}, ValueError, "must be like fft"),
        (np.fft.fft, {"kind": "dft"}, ValueError, "kind must be one of"),
        (np.fft.fft, {"kind": "ntt"}, ValueError, "check.ntt"),
        (np.fft.fft, {"dtype": "q15"}, ValueError, "state q15 as precision"),
        (np.fft.fft, {"dtype": int}, ValueError, "dtype must be one of"),
        (np.fft.fft, {"max_size": 3}, ValueError, "from 4 to 2"),
        (np.fft.fft, {"norm": "unitary"}, ValueError, "norm must be"),
        (np.fft.fft, {"precision": "q7"}, ValueError, "precision"),
        (np.fft.rfft, {"inverse": True}, ValueError, "rfft does not take inverse"),
        (np.fft.fft, {"kind": "fft", "type": 2}, ValueError, "fft does not take type"),
        (np.convolve, {"kind": "correlation", "mode": "cyclic"}, ValueError, "mode must be"),
        (mutants.from_8_points, {"max_size": 4}, ValueError, "refused every size"),
    ],
)
def test_bad_input(function, options, error, words):
    with pytest.raises(error, match=words):
        check.audit(function, **options)
