"""The executor runs whichever plan it is given, and is soon at the kernels."""

import os
import sys
import tracemalloc

import numpy as np
import pytest
from oracles import P, constant_product, randoms, schoolbook

import ntt
from ntt._base import memory
from ntt._core.product import methods, spectra
from ntt._core.product.prepare import planned, prepare_exact, prepare_modular
from ntt._core.product.requests import Method, Request, stored_request
from ntt._core.product.run import execute
from ntt._engines import engines


@pytest.mark.parametrize("method", [methods.whole, methods.overlap_save, methods.overlap_add])
@pytest.mark.parametrize(("m", "n"), [(700, 1), (1500, 2), (1500, 100), (1500, 256)])
@pytest.mark.parametrize("window", [lambda m, n: (0, m + n - 1), lambda m, n: (n - 1, m)])
def test_every_way_to_cut_a_product(engine, method, m, n, window):
    machine = engine.machine._replace(leaves=(1, 1, 1), stretch=1)
    mod = 257  # whose transforms then end at 256
    start, stop = window(m, n)
    for a, b in ([mod - 1] * m, [mod - 1] * n), (randoms(m, 0, mod), randoms(n, 0, mod)):
        request = Request((1, m), (1, n), start, stop, n * (mod - 1) ** 2, mod, limit=mod)
        product = execute(
            engines.current(),
            method(request, machine, 1),
            *(np.array([x], np.uint64) for x in (a, b)),
        )
        assert product.tolist() == [schoolbook(a, b, mod)[start:stop]]


@pytest.mark.parametrize("rows", [(1, 2), (2, 1), (2, 2)])
def test_overlapping_parts_of_maximal_batches(engine, rows):
    mod, (m, n) = 257, (engine.machine.longest_transform(257) + k for k in (9, 0))
    request = Request((rows[0], m), (rows[1], n), 0, m + n - 1, 0, mod, limit=mod)
    a, b = np.full((rows[0], m), -1), np.full((rows[1], n), mod - 1, np.uint64)
    product = execute(engines.current(), methods.overlap_add(request, engine.machine, 1), a, b)
    assert product.tolist() == [constant_product(m, n, 1, mod)] * 2


def test_rows_of_very_unequal_width(engine):
    a = np.array(
        [randoms(40, -9, 9), [3**2000, *randoms(39, -9, 9)], randoms(40, 0, 2**900)], object
    )
    b = np.array([randoms(30, -(2**70), 2**70)], object)
    prepared = prepare_exact(engines.current(), a, b, 5, 60, "auto")
    assert prepared[0].method is Method.ROW_BY_ROW
    assert execute(engines.current(), *prepared).tolist() == [
        schoolbook(row, b[0])[5:60] for row in a
    ]


def test_a_spectrum_serves_only_its_own_plan(engine):
    first, second = (
        planned(engines.current(), stored_request((1, 1), terms, 0, P)) for terms in (32, 64)
    )
    spectrum = spectra.transform(engines.current(), first, np.ones((1, 8), np.uint64))
    assert spectra.dot(engines.current(), first, [(spectrum, spectrum)], 6, 9)[0].tolist() == [
        [7, 8, 7]
    ]
    with pytest.raises(ValueError, match="plan that made it"):
        spectra.dot(engines.current(), second, [(spectrum, spectrum)], 6, 9)


@pytest.mark.parametrize("mod", [None, P, 10**9 + 7])
@pytest.mark.parametrize("n", [3, 500, 50_000])
def test_memory_is_checked_once_and_from_the_plan(engine, monkeypatch, mod, n):
    a, b, asked = np.arange(50_000), np.arange(n), []
    chosen = (
        prepare_modular(engines.current(), a, b, mod, 0, 50_000 + n - 1, "auto")
        if mod
        else prepare_exact(engines.current(), a, b, 0, 50_000 + n - 1, "auto")
    )[0]
    monkeypatch.setattr(memory, "require", lambda size, *words: asked.append(size))
    ntt.convolve(a, b, mod)
    assert asked == [chosen.memory]


@pytest.mark.parametrize("n", [1000, 2**17])
def test_a_plan_knows_its_memory_to_within_a_small_factor(n):
    """The numpy engine's arrays are the ones that tracemalloc sees."""
    a = np.arange(2**17, dtype=np.uint64)
    with engines.using("numpy"):
        prepared = prepare_modular(engines.current(), a, a[:n], P, 0, len(a) + n - 1, "auto")
        tracemalloc.start()
        execute(engines.current(), *prepared)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak / 2 < prepared[0].memory < 2 * peak


@pytest.mark.parametrize("kind", [np.asarray, np.ndarray.tolist])
@pytest.mark.parametrize("mod", [None, P, 10**9 + 7, 2**64 - 59])
@pytest.mark.parametrize("n", [300, 2**17])
def test_a_large_product_is_at_most_eight_frames_deep(native_engine, kind, mod, n):
    a, b = (kind(np.random.default_rng(count).integers(0, P, count)) for count in (2**17, n))
    source, depths = os.path.dirname(ntt.__file__), []

    def note(frame, event, argument):
        depth = 0
        while frame:
            depth, frame = depth + frame.f_code.co_filename.startswith(source), frame.f_back
        depths.append(depth)

    ntt.convolve(a, b, mod)  # makes the plan and the tables of roots
    sys.setprofile(note)
    try:
        ntt.convolve(a, b, mod)
    finally:
        sys.setprofile(None)
    assert 6 <= max(depths) <= 8
