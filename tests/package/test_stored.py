"""Pickles that users have stored open in every later release. Add cases, and never edit one."""

import base64
import pickle

import numpy as np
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
# Two audits as the first release pickled them, in base 64.
AUDIT_WITH_REFUSALS = (
    "gANjbnR0Ll9jaGVjay5hdWRpdHMub3V0Y29tZQpBdWRpdApxACmBcQF9cQIoWAUAAABfbmFtZXEDWAsAAABzaG9ydF9m"
    "aXJzdHEEWAQAAABraW5kcQVYEAAAAGZ1bGwgY29udm9sdXRpb25xBlgKAAAAX3ByZWNpc2lvbnEHWAcAAABmbG9hdDY0"
    "cQhYCAAAAF9tZWFzdXJlcQlYGQAAAGxhcmdlc3QgZXJyb3IgLyAofGF8IHxifClxClgJAAAAX2lzX2ZpeGVkcQuJWAQA"
    "AAByb3dzcQwoY250dC5fY2hlY2suYXVkaXRzLm91dGNvbWUKUm93CnENKYFxDn1xDyhYBAAAAHNpemVxEEsBWAYAAABm"
    "YW1pbHlxEVgFAAAAb3RoZXJxElgFAAAAZXJyb3JxE0c8nBJeqQ3y6FgEAAAAb3Vyc3EURzycEl6pDfLoWAUAAABib3Vu"
    "ZHEVRzyx43ebmAaLWAMAAABzbnJxFkdAdESly0UQ3lgNAAAAcHJlZGljdGVkX3NucnEXR3/4AAAAAAAAWAsAAAB3b3Jz"
    "dF9pbnB1dHEYWAgAAABjb25zdGFudHEZWAcAAABmYWlsdXJlcRpYAAAAAHEbWAcAAAByZWZ1c2FscRxoG1gPAAAAdW5l"
    "cXVhbF9yZWZ1c2FscR1oG1gKAAAAaW5wdXRfZmlsZXEeTlgGAAAAaW5wdXRzcR8pdWJoDSmBcSB9cSEoaBBLAmgRaBJo"
    "E0c8kY3VgKo+c2gURzyldVCLV3U4aBVHPOnlSwMTcyBoFkdAdPTPZ7vHrmgXR3/4AAAAAAAAaBhYCwAAAGFsdGVybmF0"
    "aW5ncSJoGmgbaBxoG2gdWBUAAABWYWx1ZUVycm9yOiBzd2FwIHRoZW1xI2geTmgfKXViaA0pgXEkfXElKGgQSwNoEWgS"
    "aBNHf/gAAAAAAABoFEd/+AAAAAAAAGgVR3/4AAAAAAAAaBZHf/gAAAAAAABoF0d/+AAAAAAAAGgYaBtoGmgbaBxYEQAA"
    "AFZhbHVlRXJyb3I6IG5vdCAzcSZoHWgbaB5OaB8pdWJoDSmBcSd9cSgoaBBLBGgRWAoAAABwb3dlciBvZiAycSloE0c8"
    "lAsw8Z8aVGgURzywAACAAAMEaBVHPPLc3IVx1idoFkdAdE/Pv7g0DGgXR3/4AAAAAAAAaBhoGWgaaBtoHGgbaB1YFQAA"
    "AFZhbHVlRXJyb3I6IHN3YXAgdGhlbXEqaB5OaB8pdWJ0cSt1Yi4="
)
FAILED_AUDIT = (
    "gANjbnR0Ll9jaGVjay5hdWRpdHMub3V0Y29tZQpBdWRpdApxACmBcQF9cQIoWAUAAABfbmFtZXEDWAoAAAB3cm9uZ19h"
    "dF8ycQRYBAAAAGtpbmRxBVgDAAAAZmZ0cQZYCgAAAF9wcmVjaXNpb25xB1gHAAAAZmxvYXQ2NHEIWAgAAABfbWVhc3Vy"
    "ZXEJWA4AAAByZWxhdGl2ZSBlcnJvcnEKWAkAAABfaXNfZml4ZWRxC4lYBAAAAHJvd3NxDChjbnR0Ll9jaGVjay5hdWRp"
    "dHMub3V0Y29tZQpSb3cKcQ0pgXEOfXEPKFgEAAAAc2l6ZXEQSwFYBgAAAGZhbWlseXERWAUAAABvdGhlcnESWAUAAABl"
    "cnJvcnETRwAAAAAAAAAAWAQAAABvdXJzcRRHAAAAAAAAAABYBQAAAGJvdW5kcRVHAAAAAAAAAABYAwAAAHNucnEWR3/w"
    "AAAAAAAAWA0AAABwcmVkaWN0ZWRfc25ycRdHf/gAAAAAAABYCwAAAHdvcnN0X2lucHV0cRhYBgAAAHJhbmRvbXEZWAcA"
    "AABmYWlsdXJlcRpYAAAAAHEbWAcAAAByZWZ1c2FscRxoG1gPAAAAdW5lcXVhbF9yZWZ1c2FscR1oG1gKAAAAaW5wdXRf"
    "ZmlsZXEeTlgGAAAAaW5wdXRzcR8pdWJoDSmBcSB9cSEoaBBLAmgRaBJoE0c/8AAAAAAAAGgURzyWn9qtGb6+aBVHPL+L"
    "0BTV7bRoFkcAAAAAAAAAAGgXR3/4AAAAAAAAaBhoGWgaWMAAAAByYW5kb20gaW5wdXQ6IHRoZSBlcnJvciBleGNlZWRz"
    "IHRoZSB0b2xlcmFuY2UgMS4xMWUtMTUgZm9yIGNvbXBsZXgxMjguIFRoZSBub3JtYWxpc2F0aW9uIGlzIHdyb25nOiB0"
    "aGUgdmFsdWVzIGFyZSBuIHRpbWVzIHRoZSByaWdodCBvbmVzLCBmb3IgbiA9IDIsIHNvIHRoZSBzY2FsZSBpcyBvZmYg"
    "YnkgYSBwb3dlciBvZiB0d28sIDJeMS5xImgcaBtoHWgbaB5OaB9jbnVtcHkuX2NvcmUubXVsdGlhcnJheQpfcmVjb25z"
    "dHJ1Y3QKcSNjbnVtcHkKbmRhcnJheQpxJEsAhXElQwFicSaHcSdScSgoSwFLAoVxKWNudW1weQpkdHlwZQpxKlgDAAAA"
    "YzE2cSuJiIdxLFJxLShLA1gBAAAAPHEuTk5OSv////9K/////0sAdHEvYolDIL0uALbmMsg/kG+CEqJv2r+jO4bwWrrg"
    "v92CFQ0giAPAcTB0cTFihXEydWJoDSmBcTN9cTQoaBBLA2gRaBJoE0c8oABFYPLvvWgURzytVy0IQZe7aBVHf/gAAAAA"
    "AABoFkdAdCeTHaOTAWgXR3/4AAAAAAAAaBhYBwAAAGltcHVsc2VxNWgaaBtoHGgbaB1oG2geTmgfKXViaA0pgXE2fXE3"
    "KGgQSwRoEVgKAAAAcG93ZXIgb2YgMnE4aBNHPJnsR0omEmNoFEc8mexHSiYSY2gVRzzPi9AU1e22aBZHQHQVMN+4T1Ro"
    "F0d/+AAAAAAAAGgYWAQAAAB0b25lcTloGmgbaBxoG2gdaBtoHk5oHyl1YnRxOnViLg=="
)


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


def test_stored_rings_and_series():
    half = b"cfractions\nFraction\n(I1\nI2\ntR"
    field = b"cntt\nGF\n(I2\n(I1\nI1\nI1\nttR"
    assert pickle.loads(b"cntt\nPoly\n((l" + half + b"acntt\nQQ\ntR.") * 2 == 1
    assert pickle.loads(b"cntt\nPoly\n((lI3\na" + field + b"tR.") == ntt.Poly([3], ntt.GF(2, 7))
    series = pickle.loads(b"cntt\nSeries\n((lI3\naI5\naI4\nI7\ntR.")
    assert (series.coeffs, series.mod) == ([3, 5, 0, 0], 7)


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


def stored_audit(text):
    stored = base64.b64decode(text)
    if np.__version__.startswith("1."):  # which has another name for the module
        stored = stored.replace(b"numpy._core", b"numpy.core")
    return pickle.loads(stored)


def test_a_stored_audit_with_refusals():
    audit = stored_audit(AUDIT_WITH_REFUSALS)
    assert type(audit) is ntt.check.Audit and audit.ok and audit.kind == "full convolution"
    assert [row.refusal for row in audit.rows] == ["", "", "ValueError: not 3", ""]
    assert str(audit).splitlines() == [
        "short_first as full convolution in float64: largest error / (|a| |b|) on the worst input",
        "    size                 error   ntt.fft     bound  worst input   verdict",
        "       4  power of 2   7.0e-17   2.2e-16   4.2e-15  constant      ok",
        "ok at all 1 sizes, and at 2 other lengths",
        "  It refused some operands of unequal length (ValueError: swap them).",
    ]
    assert str(pickle.loads(pickle.dumps(audit))) == str(audit)


def test_a_stored_audit_that_failed():
    audit = stored_audit(FAILED_AUDIT)
    assert [row.ok for row in audit.rows] == [True, False, True, True] and audit.untried == ()
    assert audit.rows[1].inputs[0][0] == 0.18905338179353307 - 0.41306354339189344j
    with pytest.raises(AssertionError, match=r"size 2, random input: .* normalisation is wrong"):
        audit.assert_ok()
    axes = pytest.importorskip("matplotlib.figure").Figure().subplots()
    marks = {line.get_label(): line.get_xydata().tolist() for line in audit.plot(axes).lines}
    assert marks["failed"] == [[2, 1]]


def test_new_pickles_name_no_private_module():
    numbers = ntt.integers.Integer(5), ntt.integers.Modulus(7)
    rings = ntt.QQ, ntt.GF(2, 7), ntt.Series.x(3, ntt.QQ)
    for value in *numbers, *rings, ntt.Poly([1, 2], 7), ntt.check.convolution([1, 2], [3], [3, 6]):
        assert b"ntt._" not in pickle.dumps(value)
