"""`ntt.distributed` on Dask's own threads, with blocks so small that short products have many."""

import os
import pickle
import time
import tracemalloc
from pathlib import Path

import flint
import gmpy2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import GOLDILOCKS, P, constant_product, schoolbook
from scipy import sparse

import ntt
from ntt._base import cutoffs, memory
from ntt._core.product.blocks import plan_blocks
from ntt._core.product.plan import digits_request

dask, da = pytest.importorskip("dask"), pytest.importorskip("dask.array")

from ntt._distributed import tasks  # noqa: E402

ROW, BLOCK = 32, 256
ONES = 2**64 - 1
# 97 has roots of order 32 alone, and 65 = 5 * 13 is no prime but has one of order 4.
MODULI = [1, 2, 3, 65, 97, P, 10**9 + 7, 2**32, 2**61 - 1, 2**63, GOLDILOCKS, 2**64]


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(cutoffs, "TERMWISE_TILE", 85)  # a block is three tiles, and one term
    with dask.config.set({"array.chunk-size": 8 * BLOCK, "scheduler": "threads"}):
        yield


def words(count, dtype=np.uint64):
    limits = np.iinfo(dtype)
    return np.random.default_rng(count).integers(limits.min, limits.max, count, dtype, True)


def exact(a, b, mod):
    terms = (flint.fmpz_poly(a.tolist()) * flint.fmpz_poly(b.tolist())).coeffs()
    terms += [0] * (len(a) + len(b) - 1 - len(terms))
    return [int(c) % mod if mod else int(c) for c in terms]


def number(limbs):
    return gmpy2.mpz(int.from_bytes(np.asarray(limbs, "<u8").tobytes(), "little"))


def limbs_of(x):
    return np.frombuffer(x.to_bytes(8 * -(-x.bit_length() // 64), "little"), "<u8")


@given(
    st.integers(1, 500),
    st.integers(1, 200),
    st.integers(7, 300),
    st.sampled_from(MODULI),
    st.sampled_from([np.int8, np.uint16, np.int32, np.int64, np.uint64]),
)
def test_any_lengths_chunks_and_modulus(m, n, chunk, mod, dtype):
    a, b = words(m, dtype), words(n, np.int64)
    lazy = ntt.distributed.convolve(da.from_array(a, chunk), b, mod)
    result = lazy.compute()
    assert result.tolist() == exact(a, b, mod)
    assert lazy.dtype == result.dtype == (np.uint64 if mod > 2**63 else np.int64)


@pytest.mark.parametrize("mod", [97, P, 10**9 + 7, 2**64])
@pytest.mark.parametrize(("m", "n"), [(128, 129), (300, ROW), (ROW + 1, 200)])
def test_all_maximal_terms(engine, m, n, mod):
    result = ntt.distributed.convolve([mod - 1] * m, [mod - 1] * n, mod).compute()
    assert result.tolist() == constant_product(m, n, (mod - 1) ** 2, mod)


def test_more_rows_than_the_modulus_has_roots():
    a = words(20 * ROW)
    assert ntt.distributed.convolve(a, a, 97).compute().tolist() == exact(a, a, 97)


def test_strips_of_many_tiles_and_bands_that_do_not_divide_the_rows(engine):
    a, b = words(3001), words(1900)
    with dask.config.set({"array.chunk-size": 8 * 1700}):
        assert ntt.distributed.convolve(a, b, P).compute().tolist() == exact(a, b, P)
        assert number(ntt.distributed.multiply(a, b).compute()) == number(a) * number(b)


@pytest.mark.parametrize("dtype", [np.int8, np.int16, np.uint16])
@pytest.mark.parametrize("n", [9, 150])
def test_no_modulus_and_the_extremes_of_a_dtype(engine, dtype, n):
    extreme = max(np.iinfo(dtype).min, np.iinfo(dtype).max, key=abs)
    a = np.full(150, extreme, dtype)
    assert ntt.distributed.convolve(a, a[:n]).compute().tolist() == constant_product(
        150, n, extreme**2
    )


@pytest.mark.parametrize("padding", [0, 100])
def test_no_modulus_and_the_ends_of_int64(engine, padding):
    def product(a, b):
        return ntt.distributed.convolve(a + [0] * padding, b + [0] * padding).compute().tolist()

    for a, b in ([-(2**62), 5], [2, 1]), ([2**63 - 1], [1, -1]), ([2**62, -(2**62)], [1, 1]):
        assert product(a, b) == schoolbook(a, b) + [0] * 2 * padding
    for a, b in ([2**62], [2]), ([-(2**63)], [-1]), ([2**32], [2**32]), ([2**63], [1]):
        with pytest.raises(OverflowError, match="does not fit int64: pass a modulus"):
            product(a, b)


@given(st.integers(1, 300), st.integers(1, 150))
def test_natural_numbers(m, n):
    x, y = words(m), words(n)
    result = ntt.distributed.multiply(x, da.from_array(y, 50)).compute()
    assert (result.dtype, len(result), number(result)) == (np.uint64, m + n, number(x) * number(y))


@pytest.mark.parametrize("n", [1, ROW, 250])
def test_all_maximal_limbs(engine, n):
    result = ntt.distributed.multiply([ONES] * 250, [ONES] * n).compute()
    assert number(result) == (2 ** (64 * 250) - 1) * (2 ** (64 * n) - 1)


@pytest.mark.parametrize("factor", [3, 2**64 + 1, 3**4000], ids=["word", "words", "long"])
def test_a_carry_that_runs_the_whole_length(engine, factor):
    # Before its lowest terms are added, this product is all ones from there to its top.
    power = 2 ** (64 * 4 * BLOCK)
    other = -(-power // factor)
    result = ntt.distributed.multiply(limbs_of(other), limbs_of(factor)).compute()
    assert number(result) == other * factor and not result[110 : 4 * BLOCK].any()


def test_it_is_lazy():
    def never(block):
        raise AssertionError("computed")

    unknown = da.zeros(500, dtype="u8", chunks=50).map_blocks(never, meta=np.empty(0, "u8"))
    assert ntt.distributed.convolve(unknown, unknown).shape == (999,)
    assert ntt.distributed.multiply(unknown, [1]).shape == (501,)


@pytest.mark.parametrize("n", [9, 300])
def test_blocks_as_they_come_from_a_disk_or_a_socket(moved_blocks, n):
    def computed(lazy):
        return lazy.compute(optimize_graph=False).tolist()

    a, b = words(300), words(n)
    assert number(computed(ntt.distributed.multiply(a, b))) == number(a) * number(b)
    for mod in P, 2**64:
        assert computed(ntt.distributed.convolve(a, b, mod)) == exact(a, b, mod)
    assert computed(ntt.distributed.convolve(a >> 40, b >> 40)) == exact(a >> 40, b >> 40, None)


def test_the_work_is_one_transform_and_lopsided_work_is_less():
    def names(m, n):
        a, b = (da.ones(size, dtype=int, chunks=BLOCK) for size in (m, n))
        return [key[0] for key in ntt.distributed.convolve(a, b, P).dask if type(key) is tuple]

    assert sum(name.startswith("multiply_rows") for name in names(4 * BLOCK, 4 * BLOCK)) == 8
    assert len(names(200 * ROW, 9)) < 2.1 * len(names(100 * ROW, 9)) < 3000


def start_counting():
    for release in memory.releasers:
        release()
    tracemalloc.start()


def counted_bytes():
    """The most in new arrays of NumPy's, and what the engine has taken and keeps."""
    from ntt import _native

    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak + _native.arena_bytes()


@pytest.mark.parametrize("mod", [P, 2**64, None])
@pytest.mark.thorough
def test_the_memory_of_a_task(engine, monkeypatch, mod):
    """With its inputs. Tile and chunk are a quarter of the least that the manual speaks of."""
    from dask.callbacks import Callback

    monkeypatch.setattr(cutoffs, "TERMWISE_TILE", 2**14)
    chunk, peaks = 2 << 20, []

    def before(key, graph, state):
        inputs = [state["cache"][each] for each in state["dependencies"][key]]
        peaks.append(sum(getattr(block, "nbytes", 0) for block in inputs))
        start_counting()

    def after(*_):
        peaks[-1] += counted_bytes()

    a, b = (da.from_array(words(2**18 - i), 10**5) for i in range(2))
    with dask.config.set({"array.chunk-size": chunk}), Callback(pretask=before, posttask=after):
        lazy = ntt.distributed.convolve(a, b, mod) if mod else ntt.distributed.multiply(a, b)
        lazy.max().compute(scheduler="synchronous")
    assert chunk < max(peaks) < 6 * chunk


@pytest.mark.thorough
def test_the_memory_of_the_tallest_strip(engine):
    plan = plan_blocks(digits_request(2**34, 2**34, 2**64, False), 2**20)
    strip = words(plan.rows * plan.strip).reshape(plan.rows, -1)
    assert strip.shape == (2**18, 4)
    start_counting()
    tasks.spread(strip, plan.rows, plan.primes[0])
    assert strip.nbytes < counted_bytes() < 5 * strip.nbytes


def test_what_dask_can_wrap(tmp_path):
    np.save(tmp_path / "a.npy", np.arange(200, dtype=">i4"))
    mapped = np.load(tmp_path / "a.npy", "r")
    with_empty_chunks = da.from_array(np.arange(200), ((0, 150, 0, 50),))
    private = np.load(tmp_path / "a.npy", "c")
    private[0] = 7
    parts = mapped[3:][:-9], mapped[2:].view("<u2"), mapped[::-3], mapped[:0], mapped + 1, private
    for a in mapped, *parts, with_empty_chunks, range(200), [True, False], np.ones(99, bool):
        assert ntt.distributed.convolve(a, [1, -2]).compute().tolist() == schoolbook(
            np.array(a), [1, -2]
        )
    assert ntt.distributed.convolve(ntt.Poly([3, 4], 5), [2]).compute().tolist() == [1, 3]
    assert ntt.distributed.convolve(np.poly1d([1, 2]), [1, 0]).compute().tolist() == [1, 2, 0]
    assert ntt.distributed.convolve([], [1]).compute().tolist() == []
    assert ntt.distributed.multiply([], [1, 2]).compute().tolist() == [0, 0]


@pytest.fixture(params=["with /proc", "without /proc"])
def any_system(request, monkeypatch):
    def read_bytes(path, read=Path.read_bytes):
        return read(path / "missing" if path.parts[1:2] == ("proc",) else path)

    if request.param == "without /proc":
        monkeypatch.setattr(Path, "read_bytes", read_bytes)


def test_a_mapped_file_stays_out_of_the_graph(tmp_path, any_system):
    np.save(tmp_path / "a.npy", np.arange(10**6))
    with dask.config.set({"array.chunk-size": "4MiB"}):
        lazy = ntt.distributed.convolve(np.load(tmp_path / "a.npy", "r")[1:], [1], P)
    assert len(pickle.dumps(lazy)) < 10**5


@pytest.mark.skipif(os.name == "nt", reason="a mapped file cannot be replaced there")
@pytest.mark.parametrize("other", [[1, 2, 9], [7], [7, 8, 9, 10]])
def test_a_mapped_file_that_is_replaced(tmp_path, any_system, other):
    np.save(tmp_path / "a.npy", [1, 2, 3])
    os.utime(tmp_path / "a.npy", (0, 0))
    mapped = np.load(tmp_path / "a.npy", "r")
    earlier = ntt.distributed.convolve(mapped, [1])
    time.sleep(0.02)  # a tick of the clock that stamps files
    np.save(tmp_path / "b.npy", other)
    os.utime(tmp_path / "b.npy", (0, 0))
    os.replace(tmp_path / "b.npy", tmp_path / "a.npy")
    assert ntt.distributed.convolve(mapped, [1]).compute().tolist() == [1, 2, 3]
    with pytest.raises(ValueError, match="changed while it was in use"):
        earlier.compute()


class MaskedOnDisk:
    """As a variable of netCDF is: only a slice of it shows the mask."""

    shape, ndim, dtype = (600,), 1, np.dtype(np.int64)

    def __getitem__(self, index):
        return np.ma.masked_equal(np.arange(600), 599)[index]


@pytest.mark.parametrize("product", ["convolve", "multiply"])
def test_masked_entries_are_refused(product):
    product, masked = getattr(ntt.distributed, product), MaskedOnDisk()[:]
    hidden = da.arange(600).map_blocks(np.ma.masked_equal, 599, meta=np.empty(0, int))
    for a in masked, da.from_array(masked, 100), hidden, MaskedOnDisk():
        with pytest.raises(ValueError, match="has masked entries"):
            product([1, 1], a).compute()
    assert product([1], da.from_array(masked[:3])).compute()[:3].tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    "settings",
    [
        {"array.rechunk.method": "p2p"},
        {"array.backend": "cupy"},
        {"tokenize.ensure-deterministic": True},
        {"optimization.fuse.active": False, "optimization.fuse.delayed": True},
        {"delayed_pure": True, "scheduler": "synchronous"},
    ],
    ids=str,
)
def test_settings_that_are_for_other_work(settings):
    a, b = words(700), words(300)
    with dask.config.set(settings):
        assert ntt.distributed.convolve(a, b, P).compute().tolist() == exact(a, b, P)
        assert number(ntt.distributed.multiply(a, b).compute()) == number(a) * number(b)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda d: d.convolve(da.ones(3), [1]), TypeError, "a must hold integers.*float64"),
        (lambda d: d.convolve([1], [1.5]), TypeError, r"b\[0\]"),
        (lambda d: d.convolve(np.ones((2, 2), int), [1]), ValueError, "flat"),
        (lambda d: d.convolve(5, [1]), TypeError, "a must be"),
        (lambda d: d.convolve([2**64], [1], 7), ValueError, "must fit int64 or uint64"),
        (lambda d: d.convolve([1], [1], 0), ValueError, "mod must be at least 1"),
        (lambda d: d.convolve([1], [1], 2**64 + 1), ValueError, "at most 2\\*\\*64"),
        (lambda d: d.convolve(da.arange(5)[da.arange(5) > 1], [1]), ValueError, "compute_chunk"),
        (lambda d: d.convolve(da.ma.masked_less(da.arange(5), 1), [1]), ValueError, "masked"),
        (lambda d: d.convolve(da.ones(3).map_blocks(abs, dtype=int), [1]), TypeError, "declared"),
        (lambda d: d.convolve(range(5000), range(5000), P), ValueError, "raise Dask's setting"),
        (lambda d: d.multiply(da.arange(4).map_blocks(np.diff), [1]), ValueError, "declared"),
        (lambda d: d.convolve(dask.delayed(range)(3), [1]), TypeError, "make it a Dask array"),
        (lambda d: d.convolve(sparse.csr_array([[1, 2]]), [1]), TypeError, "convert it to"),
        (lambda d: d.multiply([1], [-1]), ValueError, "y has a negative limb"),
        (lambda d: d.multiply(np.ones(2, "u4"), [1]), TypeError, "limbs of 64 bits"),
    ],
)
def test_errors(call, error, cause):
    with pytest.raises(error, match=cause):
        call(ntt.distributed).compute()
