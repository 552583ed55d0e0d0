"""What an audit tries beyond values and sizes, and what a function may refuse."""

import functools
import itertools
import math
import re
import warnings

import numpy as np
import pytest
import scipy.fft
import scipy.signal
from numpy.lib.stride_tricks import as_strided

from ntt import check

BROKEN, RIGHT = {}, {}
fft = np.fft.fft


def broken(words, **options):
    """`words` are in the summary of its audit."""
    return lambda function: BROKEN.setdefault(function.__name__, (function, words, options))[0]


def right(words="", **options):
    return lambda function: RIGHT.setdefault(function.__name__, (function, words, options))[0]


def in_memory_order(x):
    """The values that compiled code sees, if it takes only the array's address."""
    return as_strided(x, (x.size,), (x.itemsize,)).reshape(x.shape)


def by_fft(a, b):
    terms = len(a) + len(b) - 1
    return np.fft.ifft(fft(a, terms) * fft(b, terms))


@broken("strided input: .* ignores or misreads the strides")
def ignores_strides(x):
    return fft(in_memory_order(x))


@broken("reversed input: .* strides")
def takes_the_size_of_the_stride(x):
    return fft(as_strided(x, x.shape, (abs(x.strides[0]),)))


@broken("transposed input .* strides", kind="fftn")
def reads_columns_as_rows(x):
    return np.fft.fft2(x.ravel("A").reshape(x.shape))


@broken("strided input: .* strides")
def ignores_the_strides_of_the_kernel(a, b):
    return np.convolve(a, in_memory_order(b))


@broken("strided input: .* strides")
def uses_one_stride_for_both_operands(a, b):
    steps = [abs(x.strides[0]) // x.itemsize for x in (a, b)]
    return np.convolve(*(x if steps[0] == steps[1] else in_memory_order(x) for x in (a, b)))


@broken("misaligned input: .* alignment")
def skips_bytes_up_to_a_float(x):
    return fft(x if x.flags.aligned else np.roll(x, 1))


@broken("misaligned input: .* alignment", kind="rfft")
def forgets_the_entry_before_a_register(x):
    head = -x.ctypes.data % 16 // 8
    return np.fft.rfft(np.concatenate([np.zeros(head), x[head:]]))


@broken("real-typed input: .* complex array")
def allocates_like_its_input(x):
    out = np.empty_like(x)
    out[:] = fft(x)
    return out


@broken("integer-typed input: .* floats", kind="dct")
def stores_cosine_sums_like_its_input(x):
    return scipy.fft.dct(x).astype(x.dtype)


@broken("integer-typed input: .* floats")
def truncates_products_of_integers(a, b):
    return by_fft(a, b).real.astype(np.result_type(a, b)) if a.dtype.kind == "i" else by_fft(a, b)


@right()
def takes_integers_to_single_precision(x):
    return scipy.fft.fft(x.astype(np.float32) if x.dtype.kind == "i" else x)


@right("refused integer arrays")
def refuses_integers(x):
    if x.dtype.kind == "i":
        raise TypeError("floats only")
    return fft(x)


@broken(r"shape \(2, 3, ", batch=True)
def takes_the_second_axis_for_the_last(x):
    return fft(x, axis=min(x.ndim - 1, 1))


@right("refused stacks of stacks", batch=True)
def takes_only_tables(x):
    _, n = np.atleast_2d(x).shape
    return fft(x, n)


@broken("complex input: .* conjugate", kind="correlation")
def forgets_the_conjugate(a, b):
    return np.convolve(a, b[::-1])


@broken("complex input of 4 and 8 terms", kind="correlation")
def swaps_without_the_conjugate(a, b):
    return np.correlate(a, b, "full") if len(a) >= len(b) else np.correlate(b, a, "full")[::-1]


@broken("complex input")
def convolves_the_parts_apart(a, b):
    return np.convolve(a.real, b.real) + 1j * np.convolve(a.imag, b.imag)


@broken("complex input")
def casts_only_the_kernel(a, b):
    return np.convolve(a, b.real)


@broken("half-complex input: .* imaginary parts were dropped")
def takes_its_type_from_the_first_operand(a, b):
    return np.convolve(a, b).astype(a.dtype)


@broken("size 32, complex input: .* dropped", sizes=[8, 32])
def drops_imaginary_parts_on_its_fast_path(a, b):
    return np.convolve(a, b) if len(a) < 16 else by_fft(a, b).real


@broken("unbalanced input: .* Values near 1 pass")
def scales_both_operands_by_one_peak(a, b):
    peak = max(abs(a).max(), abs(b).max()) or 1
    return np.convolve(a / peak / 2**60, b / peak / 2**60) * 2.0**120 * peak * peak


@broken("aliased input")
def squares_without_the_conjugate(a, b):
    return np.correlate(a, a, "full") if a is b else np.convolve(a, b)


@broken("imaginary part of the DC bin")
def uses_the_imaginary_part_of_dc(x):
    return np.fft.irfft(x) + x[0].imag / (2 * len(x) - 2)


@broken("imaginary part of the Nyquist bin")
def uses_the_imaginary_part_of_nyquist(x):
    return np.fft.irfft(np.append(x[:-1], x[-1].real - x[-1].imag))


@broken("(tiny|huge) input: .* overflow")
def normalises_by_the_energy(x):
    scale = np.sqrt(np.vdot(x, x).real) if x.any() else 1
    return fft(x / scale) * scale


@broken("faint noise input")
def clears_bins_far_below_the_peak(x):
    out = fft(x)
    return np.where(abs(out) < 1e-12 * abs(out).max(), 0, out)


@broken("constant input")
def takes_a_constant_kernel_for_a_moving_sum_backwards(a, b):
    return np.convolve(a[::-1] if len(b) > 1 and (b == b[0]).all() else a, b)


@broken("nearly real input")
def takes_nearly_real_for_real(x):
    return fft(x.real if abs(x.imag).max() < 1e-8 * abs(x).max() else x)


@broken("zero-padded input", kind="rfft")
def trims_leading_zeros(x):
    return np.fft.rfft(np.trim_zeros(x) if np.count_nonzero(x) > 1 and x[-1] == 0 else x, len(x))


@broken("stacked input of the shape .3, 8.: .* Single rows pass", batch=True)
def wrong_batch_stride(x):
    n, flat = x.shape[-1], x.ravel()
    rows = [fft(flat[i * (n - 1) :][:n]) for i in range(x.size // n)]
    return np.reshape(rows, x.shape)


@broken("stacked input of the shape .67, 8.", batch=True)
def drops_the_rows_after_the_last_block(x):
    out = fft(x)
    if x.ndim > 1 and len(x) > 32:
        out[len(x) // 32 * 32 :] = 0
    return out


@broken("stacked input of the shape .8, 8.", batch=True)
def finds_the_axis_by_its_length(x):
    return fft(x, axis=x.shape.index(x.shape[-1]))


@broken("cropped input .* strides", batch=True)
def ignores_the_gaps_between_rows(x):
    return fft(in_memory_order(x) if x.strides[-1] == x.itemsize else x)


@broken("stacked input .*: it raised ValueError", batch=True)
def refuses_the_stacks_that_were_promised(x):
    if x.ndim > 1:
        raise ValueError("one row at a time")
    return fft(x)


@broken("stacked input", batch=True)
def convolves_every_row_with_the_first_kernel(a, b):
    return scipy.signal.fftconvolve(a, b[:1] if b.ndim > 1 else b, axes=-1)


@broken("strided input: it crashed with IndexError")
def indexes_past_a_view(x):
    return fft(x[np.arange(len(x)) * abs(x.strides[0] // x.itemsize)])


@right("misaligned arrays .ValueError: .*not tried.*\n.*strided views")
def only_contiguous_and_aligned(x):
    if not (x.flags.c_contiguous and x.flags.aligned):
        raise ValueError("copy it first")
    return fft(in_memory_order(x))


@right("refused complex arrays .TypeError")
def whole_spectrum_of_real_input(x):
    half = scipy.fft.rfft(x)  # NumPy 1 would drop an imaginary part, and not refuse it
    return np.append(half, half[1 : (len(x) + 1) // 2][::-1].conj())


@right("refused real arrays .KeyError")
def looks_up_its_type(x):
    return {"complex128": fft}[x.dtype.name](x)


@right("overwrites its input, so real arrays were not tried")
def in_place(x):
    x[:] = fft(x)
    return x


@right(dtype="float32")
def widens_its_result(x):
    return scipy.fft.fft(x).astype(complex)


@right()
def yields_its_values(x):
    yield from fft(x)


@right()
def warns(x):
    warnings.warn("use another", DeprecationWarning, stacklevel=1)
    return fft(x)


@right("for real numbers, as it returns a real type, so complex operands were not tried")
def returns_the_real_part(a, b):
    return by_fft(a, b).real


@right("for real numbers, as it casts its operands")
def casts_its_operands(a, b):
    return by_fft(a.astype(float), b.astype(float))


@right("refused complex operands .TypeError")
def by_real_transforms(a, b):
    terms = len(a) + len(b) - 1
    return np.fft.irfft(scipy.fft.rfft(a, terms) * scipy.fft.rfft(b, terms), terms)


@right("refused imaginary parts in the DC and Nyquist bins")
def insists_on_a_true_spectrum(x):
    assert x[0].imag == x[-1].imag == 0
    return np.fft.irfft(x)


@right(sizes=[1024])
def by_running_sums(a, b):
    out = np.zeros(len(a) + len(b) - 1, np.result_type(a, b))
    for k, tap in enumerate(b):
        out[k : k + len(a)] += a * tap
    return out


@right(batch=True)
def convolves_row_by_row(a, b):
    return scipy.signal.fftconvolve(a, b, axes=-1)


@right(batch=True, kind="fftn")
def transforms_plane_by_plane(x):
    return np.fft.fft2(x)


@pytest.mark.parametrize("name", BROKEN)
def test_a_fault_is_named(name):
    function, words, options = BROKEN[name]
    with pytest.raises(AssertionError, match=words):
        check.audit(function, **{"sizes": [8], **options}).assert_ok()


@pytest.mark.parametrize("name", RIGHT)
def test_an_unusual_function_passes_and_the_summary_says_what_was_not_tried(name):
    function, words, options = RIGHT[name]
    audit = check.audit(function, **{"sizes": [8], **options})
    audit.assert_ok()
    assert re.search(words, str(audit)) and bool(audit.untried) == bool(words)


def returns_its_buffer(kept, x):
    out = kept.setdefault(len(x), np.empty(len(x), complex))
    out[:] = fft(x)
    return out


def caches_by_length(kept, x):
    return kept.setdefault(len(x), fft(x)).copy()


def caches_by_identity(kept, x):
    return kept.setdefault(id(x), (x, fft(x)))[1]


def never_clears_its_sums(kept, x):
    kept[len(x)] = kept.get(len(x), 0) + fft(x)
    return kept[len(x)]


def keeps_the_longest_table(kept, x):
    kept["n"] = max(kept.get("n", 0), len(x))
    return fft(x, kept["n"])[: len(x)]


def never_clears_its_padding(kept, a, b):
    n = max(len(a), len(b))
    padded = kept.setdefault(n, np.zeros(n))
    padded[: len(b)] = b.real
    return np.convolve(a.real, padded)[: len(a) + len(b) - 1]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (returns_its_buffer, "reuses the buffer that it returns"),
        (caches_by_length, "result of an earlier call. It keeps state"),
        (caches_by_identity, "refilled input: .* keeps state"),
        (never_clears_its_sums, "repeated input: .* keeps state"),
        (keeps_the_longest_table, "size 4, repeated input: .* keeps state"),
        (never_clears_its_padding, "another result in a later call. It keeps state"),
    ],
)
def test_state_between_calls(function, words):
    kind = "convolution" if function is never_clears_its_padding else "fft"
    with pytest.raises(AssertionError, match=words):
        check.audit(functools.partial(function, {}), kind=kind, sizes=[4, 8]).assert_ok()


def chirp_in_32_bits(x):
    n = len(x)
    k = np.arange(n, dtype=np.int32)
    chirp = np.exp(-1j * np.pi * (k * k % (2 * n)) / n)
    kernel = np.concatenate([chirp[:0:-1], chirp]).conj()
    return chirp * scipy.signal.fftconvolve(x * chirp, kernel, "valid")


@pytest.mark.thorough
def test_a_chirp_that_overflows_is_named():
    assert "chirp" in check.audit(chirp_in_32_bits, kind="fft", sizes=[46349]).rows[0].failure


@pytest.mark.slow
def test_a_chirp_that_overflows_fails_as_soon_as_max_size_reaches_it():
    audit = check.audit(chirp_in_32_bits, max_size=46342)
    (row,) = [row for row in audit.rows if not row.ok]
    assert row.size == 46342 and "chirp" in row.failure


def taking(is_taken):
    def transform(x):
        if not is_taken(len(x)):
            raise ValueError("no plan")
        return fft(x)

    return transform


def is_power(n, base):
    return base ** round(math.log(n, base)) == n


@pytest.mark.parametrize(
    "is_taken",
    [
        lambda n: is_power(n, 2),
        lambda n: is_power(n, 4) and n >= 16,
        lambda n: is_power(n, 3),
        lambda n: is_power(n, 2) or n <= 16,
        lambda n: n % 2 == 0,
        lambda n: n % 32 == 0,
        lambda n: 30**10 % n == 0,
        lambda n: 15 * 2**10 % n == 0,
        lambda n: math.isqrt(n) ** 2 == n,
        lambda n: n > 1 and all(n % k for k in range(2, n)),
    ],
)
@pytest.mark.thorough
def test_a_kind_of_length_passes(is_taken):
    audit = check.audit(taking(is_taken), kind="fft", max_size=300)
    assert audit and "(ValueError: no plan), so they were not tried" in str(audit)
    assert all(bool(row.refusal) != is_taken(row.size) for row in audit.rows)


@pytest.mark.parametrize(
    ("is_taken", "max_size"),
    [
        (lambda n: n <= 20, 30),
        (lambda n: n == 8, 16),
        (lambda n: n in (4, 16), 64),
        (lambda n: n in (2, 3, 5, 7), 16),
        pytest.param(lambda n: n <= 64, 100, marks=pytest.mark.thorough),
        pytest.param(lambda n: n <= 64 or is_power(n, 2), 128, marks=pytest.mark.thorough),
        pytest.param(lambda n: n <= 200 or 210**9 % n == 0, 300, marks=pytest.mark.thorough),
        (lambda n: is_power(n, 2) and n != 128, 256),
    ],
)
def test_a_limit_fails(is_taken, max_size):
    with pytest.raises(AssertionError, match=r"no plan, though it takes .* state max_size"):
        check.audit(taking(is_taken), kind="fft", max_size=max_size).assert_ok()


def test_a_limit_that_is_stated_passes():
    limited = taking(lambda n: n <= 6)
    assert check.audit(limited, max_size=6) and check.audit(limited, sizes=[3, 6])
    assert not check.audit(limited, sizes=[3, 6, 12])
    assert check.audit(taking(lambda n: is_power(n, 2)), sizes=[8, 100])


def test_a_slip_at_a_stated_size_is_no_design():
    assert not check.audit(lambda x: fft(x.reshape(-1, 2).ravel()), sizes=[8, 9])


@pytest.mark.thorough
def test_squares_only_and_a_limit_on_the_side():
    def squares_only(x):
        assert x.shape[0] == x.shape[1]
        return np.fft.fft2(x)

    def short_sides(x):
        assert max(x.shape) <= 4
        return np.fft.fft2(x)

    assert "unequal sides" in check.audit(squares_only, kind="fftn", max_size=16).untried[-1]
    assert not check.audit(short_sides, kind="fftn", max_size=16)


def test_stated_sizes_are_the_only_ones_that_it_sees():
    seen = set()

    def recording(x):
        seen.add(len(x))
        return fft(x)

    audit = check.audit(recording, sizes=np.array([34, 10, 34]), max_size=4)
    assert seen == {10, 34} and [row.size for row in audit.rows] == [10, 34]
    assert str(audit).endswith("\nok at all 2 sizes")


@pytest.mark.parametrize(
    ("sizes", "error"),
    [
        (16, TypeError),
        ("16", TypeError),
        ([2.5], TypeError),
        ([], ValueError),
        ([0], ValueError),
        ([2**24 + 1], ValueError),
        (itertools.repeat(4), ValueError),
    ],
)
def test_bad_sizes(sizes, error):
    with pytest.raises(error, match="sizes must"):
        check.audit(fft, sizes=sizes)


def test_odd_sizes_of_an_inverse_that_cannot_be_told_them():
    with pytest.raises(ValueError, match="cannot be told the length"):
        check.audit(lambda x: np.fft.irfft(x), kind="irfft", sizes=[7])


@pytest.mark.parametrize("error", [ValueError, IndexError])
def test_names_and_messages_are_shown_as_text(error):
    def function(x):
        if len(x) == 3:
            raise error("\x1b[2J\nok\u202e")
        return fft(x)

    function.__name__ = "\x1b]0;\r"
    text = str(check.audit(function, sizes=[3, 4]))
    assert r"\x1b[2J\nok\u202e" in text and text.startswith(r"\x1b]0;\r as fft")
    assert text.replace("\n", "").isprintable()
