"""The commands `ntt audit` and `ntt check`."""

import json
import sys

import numpy as np
import pytest
import scipy.signal

from ntt._cli import main

SUSPECTS = """
import numpy as np, scipy.fft

def single(x):
    return scipy.fft.fft(x.astype(np.complex64)).astype(complex)

def radix_two(x):
    assert len(x) & (len(x) - 1) == 0, "not a power of two"
    return np.fft.fft(x)

def wrong_at_17(x):
    return np.fft.fft(x) * (1 + 1e-13 * (len(x) == 17))

def wrong_and_then_raises(x):
    assert len(x) < 5 or np.count_nonzero(x) > 1
    return np.fft.fft(x) * (1 + (len(x) > 4))

def correlate(a, b):
    return np.correlate(a, b, "full")
"""


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "suspects.py").write_text(SUSPECTS)

    def run(command):
        status = main(command.split())
        return status, "".join(capsys.readouterr())

    yield run
    sys.modules.pop("suspects", None)


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("numpy.fft.fft", 0, "ok at all 8 sizes"),
        ("scipy.fft.ifft --dtype float32", 0, "as inverse fft in float32"),
        ("numpy.fft.rfft", 0, "as rfft"),
        ("scipy.signal.fftconvolve", 0, "as full convolution"),
        ("suspects.radix_two", 0, "refused (AssertionError: not a power of two)"),
        ("numpy.fft.fft --norm ortho", 1, "normalisation"),
        ("numpy.fft.fft --inverse", 1, "opposite sign"),
        ("suspects.single", 1, "single precision"),
        ("suspects.wrong_at_17", 1, "FAILED at 1 of 8 sizes\n  size 17"),
        ("suspects.wrong_and_then_raises", 1, "FAILED at 7 of 8 sizes"),
        ("suspects.correlate", 1, "correlation"),
        ("numpy.fft.nothing", 2, "cannot load numpy.fft.nothing"),
        ("numpy.pi", 2, "name a function"),
        ("numpy.sum", 2, "must be like fft(x)"),
        ("numpy.fft.fft --plot audit.doc", 2, "end it in .png"),
        ("numpy.fft.fft --plot audit.pgf", 2, "end it in .png"),
    ],
)
@pytest.mark.thorough
def test_audit(run, arguments, status, words):
    outcome, text = run(f"audit {arguments} --max-size 20")
    assert outcome == status and words in text


@pytest.mark.thorough
def test_audit_prints_and_plots_errors_below_the_bound(run, tmp_path):
    status, text = run("audit ntt.fft.convolve --max-size 9 --plot audit.svg")
    rows = [line[20:].split()[:3] for line in text.splitlines()[2:-1]]
    assert status == 0 and len(rows) == 4
    assert all(0 < float(error) == float(ours) < float(bound) for error, ours, bound in rows)
    assert "proven bound" in (tmp_path / "audit.svg").read_text()


def test_check_convolution(run, tmp_path):
    a = np.array([2**30 + 1, 2**30 + 3])
    np.save("a.npy", a)
    np.savetxt("wrong.txt", scipy.signal.fftconvolve(a, a))
    np.savetxt("right.txt", np.convolve(a, a), "%d")
    assert run("check convolution a.npy a.npy right.txt") == (
        0,
        "ok: every entry rounds to the exact value\n",
    )
    status, text = run("check convolution a.npy a.npy wrong.txt --json --plot errors.png")
    assert status == 1 and json.loads(text)["wrong_after_rounding"] == 3
    assert (tmp_path / "errors.png").read_bytes().startswith(b"\x89PNG")
    assert run("check convolution a.npy a.npy wrong.txt --tolerance 1e-14")[0] == 0
    status, text = run("check convolution a.npy a.npy right.txt --mode same")
    assert status == 2 and "(3,)" in text and "(2,)" in text


def test_check_fft(run):
    x = np.sin(np.arange(11.0))
    np.savetxt("x.txt", x)
    np.savetxt("full.txt", np.fft.fft(x))
    np.save("half.npy", np.fft.rfft(x, norm="ortho"))
    np.save("nan.npy", x * np.nan)
    assert run("check fft x.txt full.txt")[0] == 0
    assert run("check fft full.txt x.txt --inverse")[0] == 0
    assert run("check rfft x.txt half.npy --norm ortho")[0] == 0
    assert run("check fft x.txt full.txt --inverse")[0] == 1
    status, text = run("check fft x.txt nan.npy --json")
    assert status == 1 and json.loads(text)["max_error"] is None
    for arguments in "fft nan.npy x.txt", "fft x.txt missing.txt", "fft - -", "fft x.txt", "":
        status, text = run(f"check {arguments}")
        assert status == 2 and text.count("\n") == 1
