"""Too little memory is a MemoryError, and what is kept between calls is bounded."""

import sys

import numpy as np
import pytest
from oracles import P, run_python

import ntt
from ntt import _native
from ntt._api.boundary.call import Call
from ntt._base import cache, memory

linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def ones(*shape):
    return np.broadcast_to(np.int8(1), shape)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ntt.series.inverse([1, 1], 2**60, P),
        lambda: ntt.series.compose([1, 1], [0, 1], 2**40, P),
        lambda: ntt.series.power([3, 1], 2**70, 2),
        lambda: ntt.series.nth_term([0, 1], [1, 1], 10**18),
        lambda: ntt.integers.power(3, 2**50),
        lambda: ntt.integers.power(2, 2**70),
        lambda: ntt.integers.factorial(10**13),
        lambda: ntt.integers.Integer(3) ** 2**50,
        lambda: ntt.convolve(range(2**70), [1]),
        lambda: ntt.convolve(ones(2**45), [1]),
        lambda: ntt.convolve(ones(2**21, 1), ones(1, 2**21)),
        lambda: ntt.convolve(ones(2**21, 1), ones(1, 2**21), P, axes=1),
        lambda: ntt.convolve([1], [1], mode="cyclic", n=2**50),
        lambda: ntt.convolve([2 ** (2**24)], ones(2**21)),
        lambda: ntt.ntt([1], 16380 * 2**36 + 1, n=2**36),
        lambda: ntt.Poly([1, 1], P) ** 2**60,
        lambda: ntt.Poly([1, 1]) ** 10**7,
    ],
)
def test_a_hopeless_job_is_refused_with_its_size(engine, call):
    with pytest.raises(MemoryError, match=r"needs about [\d.^]+ (\wiB|bytes)"):
        call()
    assert ntt.convolve([1, 2], [3, 4], method="ntt") == [3, 10, 8]


@pytest.mark.parametrize(
    ("job", "call"),
    [
        ("these powers", lambda: ntt.Poly([1] * 5000).compose(ntt.Poly([0, 2**1000]))),
        ("this result", lambda: ntt.series.inverse([1, 3**1200], 5_000_000, 2**2040 + 1)),
        ("this series", lambda: ntt.series.inverse(ones(*[1] * 20), (2,) * 20, P)),
    ],
)
def test_a_job_is_refused_as_a_whole_and_not_by_a_late_step(engine, monkeypatch, job, call):
    monkeypatch.setattr(memory, "available", lambda: 1 << 30)
    with pytest.raises(MemoryError, match=f"^{job} needs about"):
        call()


def test_decimal_text_is_refused_before_it_is_read(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 70 << 20)
    with pytest.raises(MemoryError, match=r"^this job on large integers needs about"):
        ntt.integers.from_decimal("7" * 30_000_000)


def test_a_gcd_with_a_short_number_needs_no_room_for_a_product(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 70 << 20)
    assert ntt.integers.gcd(3 << 200_000_000, 18) == 6


LIMIT = """
    import resource, numpy, ntt
    def used():
        return int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    def allow(extra):
        resource.setrlimit(resource.RLIMIT_AS, (used() + extra if extra else -1, -1))
"""


@linux
@pytest.mark.unsanitized
def test_jobs_on_large_integers_are_refused_before_the_work():
    code = """
    from ntt.integers import Integer, Modulus, gcd, iroot, powmod, rational, remainders, xgcd
    x, y, m = (1 << 200_000_000) - 3, (1 << 190_000_000) + 3, (1 << 20_000_000) - 1
    allow(120 << 20)
    for function, *arguments in [
        (gcd, x, y), (xgcd, x, y), (rational, y, x), (iroot, x, 3), (Modulus, x), (powmod, 3, 5, x),
        (powmod, 3, 2**10**5 - 1, m), (remainders, 5, [m] * 10), (divmod, Integer(x), y),
    ]:
        try:
            function(*arguments)
        except MemoryError as error:
            print("needs about" in str(error))
    """
    assert run_python(LIMIT + code).stdout == "True\n" * 9


@linux
@pytest.mark.unsanitized
def test_an_address_space_limit_is_seen_before_the_work():
    code = """
    x = (1 << 400_000_000) - 1
    ntt.multiply(3, 5)
    allow(100 << 20)
    try:
        ntt.multiply(x, x)
    except MemoryError as error:
        print(error)
    assert ntt.multiply(3**50_000, 5**50_000) == 15**50_000
    """
    assert run_python(LIMIT + code).stdout.startswith("this product needs about")


@linux
@pytest.mark.unsanitized
@pytest.mark.thorough
def test_failing_halfway_leaks_nothing():
    code = """
    from ntt._base import memory
    a, x = numpy.arange(300_000), 3**3_000_000
    calls = [lambda: ntt.convolve(a, a[1:], 10**9 + 7).sum(), lambda: ntt.multiply(x, x + 1)]
    def settled():
        for release in memory.releasers:
            release()
        return used()
    with ntt.set_workers(4):  # under the limit, most of the threads cannot start
        expected = [call() for call in calls]
        sizes, outcomes = [], set()
        for round in range(3):
            for extra in range(1, 60, 2):
                for call, answer in zip(calls, expected):
                    settled()
                    allow(extra << 19)
                    try:
                        outcomes.add(call() == answer)
                    except MemoryError:
                        outcomes.add("failed")
                    finally:
                        allow(0)
            sizes.append(settled())
    assert outcomes == {True, "failed"}, outcomes
    assert sizes[2] - sizes[1] < 2 << 20, sizes
    """
    run_python(LIMIT + code)


@pytest.mark.parametrize(
    "files",
    [
        {"proc/meminfo": "MemTotal: 99 kB\nMemAvailable: 3 kB\nSwapFree: 1 kB\n"},
        {
            "proc/self/cgroup": "0::/outer/inner\n",
            "sys/fs/cgroup/outer/memory.max": "10000\n",
            "sys/fs/cgroup/outer/memory.current": "6000\n",
            "sys/fs/cgroup/outer/memory.stat": "anon 5904\ninactive_file 96\n",
            "sys/fs/cgroup/outer/inner/memory.max": "max\n",
        },
        {
            "proc/self/cgroup": "3:cpu:/\n2:memory:/elsewhere\n",
            "sys/fs/cgroup/memory/memory.limit_in_bytes": "5000\n",
            "sys/fs/cgroup/memory/memory.usage_in_bytes": "904\n",
        },
    ],
)
def test_each_limit_is_read(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert memory.available(str(tmp_path)) == 4096


def test_tables_stay_under_their_cap(native_engine, monkeypatch):
    monkeypatch.setattr(cache, "CAPACITY", 50_000)
    a = np.arange(2000)
    for p in ntt.primes.find(40, 4096, 2000):
        assert ntt.convolve(a, a, p)[2] == 1
        assert 0 < cache.kept_bytes() <= 50_000


def test_scratch_stays_under_its_cap():
    blocks = [_native.Block(size << 16) for size in range(1, 300)]
    assert sum(len(memoryview(block)) for block in blocks) > 5 * _native.ARENA_CAPACITY
    del blocks
    assert _native.arena_bytes() <= _native.ARENA_CAPACITY
    with pytest.raises(MemoryError):
        _native.Block(2**63)


@linux
@pytest.mark.parametrize("stride", [2**31 + 8, 2**32 + 8])
def test_kernels_reach_past_32_bits(native_engine, stride):
    """Two rows that far apart, in a mapping of which only they are ever touched."""
    import mmap

    no_reserve = 0x4000
    space = mmap.mmap(-1, 8 * (stride + 300), mmap.MAP_PRIVATE | no_reserve)
    rows = np.ndarray((2, 300), np.uint64, space, strides=(8 * stride, 8))
    rows[:] = near = np.arange(600, dtype=np.uint64).reshape(2, 300)
    ring = Call(P).ring
    for way in "direct", "ntt":
        assert np.array_equal(ring.product(rows, rows, 0, 599, way), ring.multiply(near, near))
    assert np.array_equal(ring.times(rows, rows), near * near)


@pytest.mark.slow
def test_a_number_of_more_than_2_to_the_32_bits():
    bits = 2**32 + 12345
    x, y = (1 << bits) - 1, (1 << 100_000) - 1
    assert ntt.multiply(x, y) == (x << 100_000) - x
