"""Verdicts at the edges: whole numbers, coarse types, tables, text, and other libraries' arrays."""

import io
import sys

import numpy as np
import pytest
import scipy.fft
import scipy.signal

import ntt
from ntt import check
from ntt._cli import main

random = np.random.default_rng(12)
X, A, B = (random.normal(size=(n, 2)) @ [1, 1j] for n in (16, 9, 5))


@pytest.mark.parametrize("dtype", [int, float, np.float32, np.float16, complex])
def test_rounding_does_not_hide_a_gross_error(dtype):
    a, b = np.ones(3, dtype), np.ones(2, dtype)
    report = check.convolution(a, b, [1.2, 2.4, 2.4, 1.2])
    assert (report.ok, report.wrong_after_rounding) == (False, 0)
    assert "1.2 times" in report.diagnosis
    assert check.convolution(a, b, [1 + 1e-7, 2, 2 - 2e-7, 1])


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ([1.5e20], [1.1e20]),
        ([1.5e20, 2.0], [3]),
        (np.float32([1.5e10, 7]), np.float32([1.1e10, 3])),
        (np.float16([4100]), np.float16([3])),
        ([1e15 + 1, 3.0], [1e15 + 3, 1.0]),  # exact operands, whose product no double holds
        (np.float32([4097, 1]), np.float32([4099, 1])),
        ([1.5e20j], [1.1e20]),
    ],
)
def test_the_best_possible_answer_passes(a, b):
    best = check.exact_convolution(a, b).astype(np.result_type(np.asarray(a), np.asarray(b)))
    check.convolution(a, b, best).assert_ok()
    assert not check.convolution(a, b, best * 1.1)


def test_exact_floats_still_have_to_round_as_well_as_they_can():
    a = [2.0**30 + 1, 2.0**30 + 3]
    best = check.exact_convolution(a, a)
    report = check.convolution(a, a, np.nextafter(best, np.inf))
    assert (report.ok, report.wrong_after_rounding) == (False, 3)


@pytest.mark.parametrize("mode", ["valid", "same", "full"])
@pytest.mark.parametrize("dtype", [np.float16, np.float32])
@pytest.mark.parametrize("signal", ["constant", "random", "faint"])
@pytest.mark.thorough
def test_no_tolerance_is_so_wide_that_anything_passes(signal, dtype, mode):
    generator, n = np.random.default_rng(1), 20_000
    a, b = {
        "constant": np.full((2, n), 0.1),
        "random": generator.normal(size=(2, n)),
        "faint": generator.normal(size=(2, n)) * 1e-4,
    }[signal].astype(dtype)
    good = scipy.signal.fftconvolve(a, b, mode).astype(dtype)
    check.convolution(a, b, good, mode=mode).assert_ok()
    one_lost = good.copy()
    one_lost[abs(good).argmax()] = 0
    for wrong in 0 * good, good / 2, one_lost:
        assert not check.convolution(a, b, wrong, mode=mode)


def test_a_long_window_of_single_precision_is_held_to_its_own_size():
    a = np.full(10**5, 0.7, np.float32)
    assert not check.convolution(a, a, np.float32([49_000 * 1.003]), mode="valid")


def test_a_long_sum_that_cancels_is_not_allowed_the_errors_of_one_that_does_not():
    a, b = np.random.default_rng(3).normal(size=(2, 300_000)).astype(np.float32)
    summed = np.cumsum(a * b[::-1])[-1:]  # one term after another
    assert check.convolution(a, b, summed, mode="valid")
    assert not check.convolution(a, b, summed + 5, mode="valid")


def test_causes_that_resemble_others():
    a = np.full(128, 2**19 - 1)
    cut = np.convolve(a, a) - (np.arange(255) % 10 == 0)
    assert "cut towards zero" in check.convolution(a, a, cut).diagnosis
    x = X.real.round(4)
    assert "at index 8" in check.fft(x, np.fft.fft(x) + 0.0005 * (np.arange(16) == 8)).diagnosis


def test_a_result_that_is_all_noise_passes_only_where_the_truth_is_too():
    a, b = np.float32([0.5] * 10**4), np.resize(np.float32([0.5, -0.5]), 10**4)
    report = check.convolution(a, b, np.float32([1e-4]), mode="valid")
    assert report.ok and "smaller than the rounding errors" in str(report)
    b[0] += 0.02
    assert not check.convolution(a, b, np.float32([0]), mode="valid")


def test_a_window_is_checked_without_the_whole_product():
    a, b = np.full((30_000, 1), 0.5), np.full((1, 30_000), 0.5)
    assert check.convolution(a, b, a / 2, mode="same")
    assert "2 times" in check.convolution(a, b, a, mode="same").diagnosis


@pytest.mark.parametrize(
    ("a", "b", "result", "words"),
    [
        (A, B, np.correlate(A, B, "full"), "so reverse and conjugate b"),
        (A, B, np.correlate(B, A, "full"), "so reverse and conjugate a"),
        (A, B.real, np.correlate(B.real, A, "full"), "so reverse and conjugate a"),
        (A, B.real, np.correlate(A, B.real, "full"), "so reverse b"),
        (A, B, np.convolve(A, B[::-1]), "so reverse b"),
        (A, B, 1j * np.convolve(A, B).conj(), "parts are swapped"),
        (A, B, np.convolve(A, B).real, "imaginary parts were dropped"),
        (A, B, np.convolve(A, B).round(6), "The result has only 6 decimals"),
        (A.round(6), B.round(6), np.convolve(A, B).round(6), "The input has only 6 decimals"),
    ],
)
def test_the_true_cause_in_a_convolution(a, b, result, words):
    assert words in check.convolution(a, b, result).diagnosis


def printed(values, style):
    return np.array([complex(f"{value:{style}}") for value in values])


@pytest.mark.parametrize(
    ("x", "result", "words"),
    [
        (X, 1j * np.fft.fft(X).conj(), "The real and imaginary parts are swapped."),
        (X.real, 1j * np.fft.fft(X.real).conj(), "The real and imaginary parts are swapped."),
        (X, np.fft.fft(1j * X.conj()), "parts of x are swapped"),
        (X, np.fft.fft(X.real), "imaginary parts of x were dropped"),
        (X, abs(np.fft.fft(X)), "magnitudes"),
        (X, printed(np.fft.fft(X), ".6f"), "The result has only 6 decimals"),
        (X, printed(np.fft.fft(X), ".3f"), "The result has only 3 decimals"),
        (X, printed(np.fft.fft(X), ".12f"), "The result has only 12 decimals"),
        (X, printed(np.fft.fft(X), "g"), "The result has only 6 significant digits"),
        (printed(X, ".6f"), printed(np.fft.fft(X), ".6f"), "The input has only 6 decimals"),
        (printed(X, ".6e"), np.fft.fft(X), "The input has only 7 significant digits"),
    ],
)
def test_the_true_cause_in_a_transform(x, result, words):
    diagnosis = check.fft(x, result).diagnosis
    assert words in diagnosis and "single precision" not in diagnosis


def pairs(values):
    return np.stack([values.real, values.imag], axis=1)


def test_pairs_along_the_last_axis_are_named():
    assert "real and imaginary parts" in check.fft(pairs(X), pairs(np.fft.fft(X))).diagnosis


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs ntt check on arrays saved as text, or on text as it is."""
    monkeypatch.chdir(tmp_path)

    def run(kind, *operands, **options):
        for i, operand in enumerate(operands):
            if isinstance(operand, str):
                (tmp_path / f"{i}.txt").write_text(operand)
            else:
                np.savetxt(f"{i}.txt", operand, **options)
        status = main(["check", *kind.split(), *(f"{i}.txt" for i in range(len(operands)))])
        return status, "".join(capsys.readouterr())

    return run


SPECTRUM, BATCH = np.fft.fft(X), X.reshape(2, 8)
INDEX = np.arange(16)
SINGLES = ", ".join(f"np.complex64({z.real:.8g}{z.imag:+.8g}j)" for z in SPECTRUM)


@pytest.mark.parametrize(
    ("kind", "operands", "status", "words"),
    [
        ("fft", [pairs(X), pairs(SPECTRUM)], 0, "real and imaginary parts"),
        ("fft", [pairs(X), SPECTRUM], 0, "0.txt: read its two columns"),
        ("fft", [X.real, pairs(np.fft.fft(X.real))], 0, "1.txt: read its two columns"),
        ("rfft", [X.real, pairs(np.fft.rfft(X.real))], 0, "two columns"),
        ("fft", ["1 0\n2 0\n3 0\n4 0", "10 0\n-2 2\n-2 0\n-2 -2"], 0, "two columns"),
        ("fft", ["1,5\n2,5", "3;10\n-1;0"], 2, "one number or several"),
        ("fft", ["re, im\n1, 0\n2, 0", "Real;Imag\n3;0\n-1;0"], 0, "two columns"),
        ("convolution", [pairs(A), pairs(B), pairs(np.convolve(A, B))], 0, "two columns"),
        ("fft", [BATCH, np.fft.fft(BATCH)], 0, "a table of 2 rows"),
        ("fft", [pairs(X), np.fft.fft(pairs(X).ravel())], 0, "one sequence of 32"),
        ("fft", [pairs(X), pairs(SPECTRUM.conj())], 1, "conjugated"),
        ("fft", [pairs(X), pairs(X)], 1, "two columns"),
        ("fft", [pairs(X), np.fft.fft(pairs(X)).real], 1, "two columns"),
        ("fft", [pairs(X), pairs(np.fft.fft(pairs(X).ravel()))], 2, "shape"),
        ("fft", ["re,im\n1,0\n2,0", "# real imag\n3 0\n-1 0"], 0, "two columns"),
        ("fft", ["re im\n1 2\n3 4", "10, -2+2j, -2, -2-2j"], 2, "shape"),
        ("fft", ["0 2\ninf 4", "1 2\n3 4"], 2, "infinite"),
        ("fft", [np.c_[INDEX, 1e4 * X.real], pairs(np.fft.fft(1e4 * X.real))], 2, "an index"),
        ("fft", ["1 0\n2 0\n3 0", "1 0\n2 0\n3 0"], 1, "two columns"),
        ("fft", ["1 0 0 0", "1 0 1 0"], 1, "FAILED"),
        ("fft", [np.c_[INDEX, X.real], pairs(np.fft.fft(X.real))], 2, "may be an index"),
        ("fft", [np.c_[INDEX / 8, X.real], pairs(np.fft.fft(X.real))], 2, "or a time"),
        ("fft", [pairs(X), np.c_[INDEX, pairs(SPECTRUM)]], 2, "1.txt: its first column"),
        ("convolution --mode same", [pairs(A), pairs(B), pairs(X[:9])], 2, "or a table"),
        ("fft", [repr(X.tolist()), repr(list(SPECTRUM))], 0, "for complex128"),
        ("fft", [repr(X.astype("F")), SINGLES], 0, "for complex64"),
        ("fft", [X, str(SPECTRUM)], 1, "only 8 decimals"),
        ("fft --precision 8", [X, str(SPECTRUM)], 0, "with 8 decimals"),
        ("fft --precision float32,4", [X, pairs(SPECTRUM).round(4)], 0, "float32 with 4"),
        ("fft --precision Q15 --norm forward", ["900 0\n101 0", "500 0\n400 0"], 0, "dB"),
        ("fft --precision single", [X, SPECTRUM], 2, "must be one of"),
        ("fft --axis 0", [BATCH.T.real, np.fft.fft(BATCH.T.real, axis=0)], 0, "ok"),
        ("fftn", [BATCH, np.fft.fft2(BATCH)], 0, "ok"),
        ("fftn", [BATCH.real, np.fft.fft2(BATCH.real).copy().view(float)], 0, "parts in turn"),
        ("fftn", [BATCH, SPECTRUM.reshape(2, 8)], 1, "one flat sequence"),
        ("fftn", ["1 2 3\n4 5", "1 2\n3 4"], 2, "give --shape"),
        ("fftn --axes -1 --inverse", [BATCH, np.fft.ifft(BATCH)], 0, "ok"),
        ("fftn", [pairs(X), pairs(np.fft.fft2(BATCH).ravel())], 2, "give its --shape"),
        ("fftn --shape 2x8", [pairs(X), pairs(np.fft.fft2(BATCH).ravel())], 0, "ok"),
        ("fftn --shape 2,8", [X.real, np.fft.fft2(BATCH.real).real.ravel()], 1, "dropped"),
        ("fftn --shape 3x8", [pairs(X), pairs(SPECTRUM)], 2, "do not fill the shape"),
        ("rfftn --shape 2x8", [X.real, pairs(np.fft.rfft2(BATCH.real).ravel())], 0, "ok"),
        ("rfftn --axes 1,0", [BATCH.real, np.fft.rfft2(BATCH.real, axes=(1, 0))], 0, "ok"),
        ("rfft --layout packed", ["1 2 3 4", "10 -2\n-2 2"], 0, "ok"),
        ("rfft", ["1 2 3 4", "10 -2 2 -2"], 2, "layout='fftpack'"),
        ("irfft --n 31", [pairs(X), np.fft.irfft(X, 31)], 0, "two columns"),
        ("irfft --layout fftpack", ["10 -2 2 -2", "1 2 3 4"], 0, "ok"),
        ("irfftn --s 2,15", [BATCH, np.fft.irfft2(BATCH, (2, 15))], 0, "ok"),
        ("irfftn --shape 2x15", [pairs(X), np.fft.irfft2(BATCH, (2, 15)).ravel()], 0, "ok"),
        ("dctn --type 3", [BATCH.real, scipy.fft.dctn(BATCH.real, 3)], 0, "ok"),
        ("dstn --shape 2x8", [X.real, scipy.fft.dstn(BATCH.real).ravel()], 0, "ok"),
        ("dstn", [BATCH.real, scipy.fft.dctn(BATCH.real)], 1, "FAILED"),
        ("fft --precision tf32", [X, SPECTRUM * 1.001], 0, "for tf32"),
        ("dct --type 1", ["1 2\n4", "9 -3 1"], 0, "one sequence of 3"),
        ("dct --type 1", ["1\n2 4", "9 -3 1"], 2, "pass --flat"),
        ("dct", [BATCH.real, BATCH.imag], 2, "pass --flat"),
        ("dct --flat", [BATCH.real, BATCH.imag], 1, "FAILED"),
        ("dct --type 1 --flat", ["1\n2 4", "9 -3 1"], 0, "ok"),
        ("dct --type 1 --column 2", ["0 1\n1 2\n2 4", "0 9\n1 -3\n2 1"], 0, "ok"),
        ("convolution --mode causal --radix 16", ["a 1", "1 2", "a 15"], 0, "ok"),
        ("dct --type 1", ["1 2 4", "9 -3 1"], 0, "ok"),
        ("dst --inverse --norm ortho", [X.real, scipy.fft.dst(X.real, 3, norm="ortho")], 0, "ok"),
        ("correlation --mode valid", ["1 2 3", "4 5", "14 23"], 0, "ok"),
        ("convolution --mode cyclic", ["1 2 3", "4 5", "19 13 22"], 0, "ok"),
        (
            "convolution --axes 1",
            [BATCH, BATCH, scipy.signal.fftconvolve(BATCH, BATCH, axes=1)],
            0,
            "ok",
        ),
        ("ntt --mod 17", ["1 2 3 4", "10 6 -2 7"], 0, "ok"),
        ("ntt --mod 2^4+1 --json", ["1 2 3 4", "10 15 6 7"], 1, "order='bit-reversed'"),
        ("ntt", ["1 2", "3 4"], 2, "--mod"),
    ],
)
def test_tables_and_printed_arrays(command, kind, operands, status, words):
    outcome, text = command(kind, *operands)
    assert outcome == status and words in text, text


def test_two_columns_of_six_decimals(command):
    status, text = command("fft", pairs(X), pairs(SPECTRUM), fmt="%f", delimiter=",")
    assert status == 1 and "only 6 decimals" in text and "single" not in text


def test_two_columns_in_a_npy_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("x.npy", pairs(X).astype(np.float32))
    np.save("y.npy", pairs(SPECTRUM).astype(np.float32))
    assert main(["check", "fft", "x.npy", "y.npy"]) == 0


@pytest.mark.parametrize(
    "words", [["i", "i"], ["-i, 1", "1-i, -1-i"], ["array([1, 2])", "(3,0) (-1,0)"]]
)
def test_complex_numbers_as_arguments(words, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO())
    assert main(["check", "fft", *words]) == 0


def test_bfloat16_is_judged_as_such():
    bfloat16 = pytest.importorskip("ml_dtypes").bfloat16
    a, b = A.real.astype(bfloat16), B.real.astype(bfloat16)
    result = np.convolve(a.astype(float), b.astype(float))
    assert "for bfloat16" in str(check.convolution(a, b, result.astype(bfloat16)))
    assert check.convolution(a, b, result.astype(bfloat16))
    assert not check.convolution(a, b, (1.2 * result).astype(bfloat16))


def test_tensors_in_any_state():
    torch = pytest.importorskip("torch")
    x = torch.tensor(X, requires_grad=True)
    assert check.fft(x, torch.fft.fft(x)) and check.fft(list(x), list(torch.fft.fft(x)))
    assert check.fft(x.conj(), torch.fft.ifft(x, norm="forward").conj())
    assert check.rfft(x.conj().imag, torch.fft.rfft(-x.imag))
    assert np.allclose(ntt.fft.fft(x), SPECTRUM)
    a, b = (torch.tensor(each.real).bfloat16() for each in (A, B))
    result = torch.conv1d(a[None, None], b.flip(0)[None, None])[0, 0]
    assert "ok: the error is within" in str(check.convolution(a, b, result, mode="valid"))
    assert not check.convolution(a, b, result * 1.2, mode="valid")
    assert not check.convolution(a, b, result.float(), mode="valid")
