"""Pickles that users have stored open in every later release. Add cases, and never edit one."""

import pickle

import pytest

import ntt

# In the text protocol. NumPy's own form of the array is replaced by one that any NumPy reads.
REPORT = (
    b"ccopy_reg\n_reconstructor\n(cntt.check\nReport\nc__builtin__\nobject\nNtR(d"
    b"Vok\nI00\nsVmax_error\nF0.75\nsVrelative_error\nF0.057\nsVworst_index\nI1\ns"
    b"Vwrong_after_rounding\nI1\nsVdiagnosis\nNsV_verdict\nV1 of 3 entries do not round\ns"
    b"V_errors\ncnumpy\narray\n((F0.0\nF0.75\nF0.0\nltRsb."
)
# With the fields for fixed point and for the tolerance.
LATER_REPORT = REPORT.replace(b"sb.", b"sVpredicted_snr\nF70.5\nsV_tolerance\nF0.5\nsb.")


@pytest.mark.parametrize(
    "stored, coeffs, mod",
    [
        (b"cntt\nPoly\n((lI1\naL1180591620717411303424L\naNtR.", [1, 2**70], None),
        (b"cntt\nPoly\n((lI3\naI0\naI6\naI7\ntR.", [3, 0, 6], 7),
    ],
)
def test_a_stored_poly(stored, coeffs, mod):
    poly = pickle.loads(stored)
    assert (poly.coeffs, poly.mod) == (coeffs, mod)


def test_a_stored_integer_and_modulus():
    x = pickle.loads(b"cntt.integers\nInteger\n(L-1180591620717411303424L\ntR.")
    assert x == -(2**70) and type(x) is ntt.integers.Integer
    assert pickle.loads(b"cntt.integers\nModulus\n(I7\ntR.").reduce(x) == 5


def test_a_stored_report():
    report = pickle.loads(REPORT)
    assert (report.ok, report.wrong_after_rounding, report.diagnosis) == (False, 1, None)
    assert str(report).splitlines() == [
        "FAILED: 1 of 3 entries do not round",
        "  largest error   0.75 at index 1",
        "  relative error  0.057",
    ]
    axes = pytest.importorskip("matplotlib.figure").Figure().subplots()
    assert report.plot(axes).lines[0].get_xydata().tolist() == [[1, 0.75]]
    assert (round(report.snr, 1), report.predicted_snr) == (24.9, None)


def test_a_stored_report_in_fixed_point():
    report = pickle.loads(LATER_REPORT)
    assert str(report).endswith("signal to noise 24.9 dB, where theory predicts 70.5 dB")


def test_new_pickles_name_no_private_module():
    numbers = ntt.integers.Integer(5), ntt.integers.Modulus(7)
    for value in *numbers, ntt.Poly([1, 2], 7), ntt.check.convolution([1, 2], [3], [3, 6]):
        assert b"ntt._" not in pickle.dumps(value)
