"""Every storage does what `Storage` says, judged on plain ints."""

from families import any_modulus, reduced, sample, table

from ntt._core.rings.counts import counts_beside

pytestmark = any_modulus


def test_shapes(ring, mod):
    a, v = ring.from_scalars(sample(6)), reduced(sample(6), mod)
    rows = ring.storage.cut(a, 3)
    assert (
        table(ring, rows) == [v[:3], v[3:]] and ring.storage.to_list(ring.storage.flat(rows)) == v
    )
    assert (ring.storage.width(a), ring.storage.width(rows)) == (6, 3)
    assert table(ring, ring.storage.columns(rows, -1, None, -2)) == [v[2::-2], v[:2:-2]]
    assert table(ring, ring.storage.resized(rows, 5, 1)) == [[0, *v[:3], 0], [0, *v[3:], 0]]
    assert ring.storage.to_list(ring.storage.resized(a, 4, 2)) == [0, 0, *v[:2]]
    assert table(ring, ring.storage.join(rows, rows[::-1])) == [v, v[3:] + v[:3]]
    assert ring.storage.to_list(ring.storage.interleave(a[:5:2], a[1:5:2])) == v[:5]
    assert table(ring, ring.storage.stack([a[:2], a[:0], a[3:]])) == [[*v[:2], 0], [0] * 3, v[3:]]
    assert table(ring, ring.storage.pick(rows, [1, 1, 0])) == [v[3:], v[3:], v[:3]]
    assert table(ring, ring.storage.join_rows(rows[1:], ring.storage.cut(a[:1], 1))) == [
        v[3:],
        [v[0], 0, 0],
    ]
    assert table(ring, ring.storage.transposed(rows)) == [v[::3], v[1::3], v[2::3]]
    counts = counts_beside(ring, 5)
    places = counts.terms(4, 0, 2)
    assert ring.storage.to_list(ring.storage.put(a[:3], counts.lift(places), 6)) == [
        v[1],
        0,
        v[2],
        0,
        v[0],
        0,
    ]
    assert ring.storage.to_list(ring.storage.take(a, counts.lift(places))) == [v[4], v[0], v[2]]
    assert (ring.greatest(a), ring.greatest(a[:0])) == (max(v), 0)
    for start in -(2**63) - 1, 2**63 - 2, 2**200:
        assert ring.storage.to_list(ring.counting(start, start + 3)) == reduced(
            range(start, start + 3), mod
        )


def test_zeros_at_either_end(ring, mod):
    a = ring.terms(0, 0, 1, 0, 0, 1, 0, 0)
    assert ring.storage.valuation(a) == (None if mod == 1 else 2)
    assert ring.storage.valuation(ring.storage.zeros(3)) is ring.storage.valuation(a[:0]) is None
    assert len(ring.storage.trimmed(a)) == (0 if mod == 1 else 6)
    assert ring.storage.width(ring.storage.trimmed(ring.storage.cut(a, 4))) == (
        0 if mod == 1 else 3
    )
