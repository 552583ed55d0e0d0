"""How far a whole product is from the rate of its butterflies alone."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

from rows import P, residues
from timing import best_times

import ntt
from ntt._math.moduli import CRT_PRIMES

_FLAGS = {"avx2": ["-mavx2", "-mfma"], "avx512": ["-mavx512f", "-mavx512dq", "-mavx512ifma"]}


def report():
    engine, here = ntt.info().engine, Path(__file__).resolve().parent
    primes = P, CRT_PRIMES[0]
    calls = [partial(ntt.convolve, residues(2**19, p), residues(2**19, p), p) for p in primes]
    with tempfile.TemporaryDirectory() as folder:
        program, source = f"{folder}/rate", here / "butterfly_rate.cpp"
        header = f'-DNTT_LANES_HEADER="{here.parents[1]}/ntt/_cpp/lanes/{engine}.hpp"'
        command = [
            "c++",
            "-std=c++17",
            "-O3",
            *_FLAGS.get(engine, []),
            header,
            source,
            "-o",
            program,
        ]
        subprocess.run(command, check=True)
        turns = [
            [*map(float, subprocess.check_output(program).split()), *best_times(calls, seconds=0)]
            for _ in range(30)
        ]
    print("| prime | butterfly in registers, ns | 2^19 x 2^19, ns per butterfly | ratio |")
    print("| --- " * 4 + "|")
    best = list(map(min, zip(*turns)))
    for prime, floor, seconds in zip(primes, best[:2], best[2:]):
        whole = 1e9 * seconds / (3 * 20 * 2**19)  # three transforms of 20 levels
        print(f"| {prime.bit_length()} bits | {floor:.3f} | {whole:.3f} | {whole / floor:.2f} |")
