"""Plots over all sizes: time per n log n, which shows cliffs, and integers against GMP."""

import math
from functools import partial

from large_integers import OPERATIONS, against_gmp
from rows import P, number, residues
from timing import best_times, take_turns, timed

import ntt
from ntt._engines import engines


def _products(lopsided):
    for n in sorted({n for k in range(26) for n in (2**k, 2**k + 1, 3 * 2**k // 2)} | {2**26}):
        if n >= 64 or not lopsided:
            a, b = residues(n, P), residues(n // 64 if lopsided else n, P)
            yield n, partial(ntt.convolve, a, b, P)


def _integers(lopsided):
    for bits in (round(10 ** (k / 5)) for k in range(15, 46)):
        yield bits, partial(ntt.multiply, number(bits), number(bits // 64 if lopsided else bits))


def _timed_on(engine, workers, call, repeats):
    with engines.using(engine), ntt.set_workers(workers):
        ntt.multiply(1 << 9999, 1 << 9999)  # a new engine sets up its mid-size tier on first use
        return timed(call, repeats)


def plotted_engines():
    """The one that ntt picks, after `avx2` if that can run."""
    info = ntt.info()
    return [name for name in reversed(info.engines) if name in ("avx2", info.engine)]


def report(picture):
    import matplotlib.pyplot as plt

    setups = [(engine, workers) for engine in plotted_engines() for workers in (1, 2)]
    figure, panels = plt.subplots(2, 2, figsize=(10, 6.5), layout="constrained")
    for row, lopsided in zip(panels, (False, True)):
        for panel, cases, unit in zip(row, (_products, _integers), (f"terms mod {P}", "bits")):
            title = f"n x n{'/64' * lopsided} {unit}"
            print(f"\n{title}: n, then ms on {setups}")
            curves = {}
            for n, call in cases(lopsided):
                timers = [partial(_timed_on, *setup, call) for setup in setups]
                times = list(map(min, take_turns(timers, seconds=0.2, rounds=1)))
                print(n, *(f"{1000 * seconds:.4g}" for seconds in times), flush=True)
                curves[n] = [1e9 * seconds / (n * math.log2(n + 1)) for seconds in times]
            labels = [
                f"{engine}, {workers} thread{'s' * (workers > 1)}" for engine, workers in setups
            ]
            panel.loglog(list(curves), list(curves.values()), label=labels, linewidth=1)
            panel.set(title=title, xlabel="n", ylabel="ns / (n log2 n)")
            panel.grid(alpha=0.3, which="both")
    panels[0, 0].legend()
    figure.savefig(picture, dpi=80)


def integers(picture):
    import matplotlib.pyplot as plt

    names = plotted_engines()
    sizes = [round(10 ** (k / 3)) for k in range(9, 22)]
    figure, panels = plt.subplots(
        1, len(names), figsize=(10, 4.2), layout="constrained", sharey=True, squeeze=False
    )
    for panel, engine in zip(panels[0], names):
        for name, operation in OPERATIONS.items():
            ratios = []
            for bits in sizes:
                row = against_gmp(name, *operation(bits))
                with engines.using(engine), ntt.set_workers(1):
                    assert row.run() == row.rivals[0].run()
                    ours, theirs = best_times([row.run, row.rivals[0].run], seconds=0.2, rounds=1)
                ratios.append(theirs / ours)
            print(engine, name, *(f"{ratio:.2f}" for ratio in ratios), flush=True)
            panel.loglog(sizes, ratios, label=name, marker=".")
        panel.axhline(1, color="black", linewidth=1)
        panel.set(title=engine, xlabel="bits")
        panel.yaxis.set_major_formatter("{x:g}")
        panel.set_yticks([0.1, 0.2, 0.5, 1, 2, 5, 10])
        panel.grid(alpha=0.3)
    panels[0, 0].set_ylabel("times as fast as GMP")
    panels[0, 0].legend()
    figure.savefig(picture, dpi=80)
