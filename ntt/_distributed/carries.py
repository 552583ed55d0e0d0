"""Carrying across the bands of a product of integers, with no serial pass over its limbs.

Each band first carries within itself. A few words of each then tell what it passes on, and one
small task goes through those. Last, each band takes in its carry, which can no longer leave it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ntt._base.math.moduli import WORD
from ntt._base.types import Array
from ntt._distributed.tasks import task, tiles, working_copy
from ntt._engines.interface import Engine

# A coefficient is below the product of four primes, 2^200. So all that leaves a band is below
# 2^200 / (2^64 - 1) + 1 < 2^137, which three limbs hold. No band has fewer than eight.
OVERHANG = 3
_CARRY_LIMIT = WORD**OVERHANG
_ALL_ONES = np.uint64(WORD - 1)


class _Summary(NamedTuple):
    overflow: int  # what leaves the band by itself
    room: int  # from this carry on, one more leaves it


@task
def carry_within(engine: Engine, *parts: Array, primes: tuple[int, ...]) -> Array:
    """The limbs of a band, and then its overhang, from its residues modulo each prime."""
    kernels, out = engine.kernels, np.zeros(len(parts[0]) + OVERHANG, np.uint64)
    for tile in tiles(len(parts[0])):
        padded = [working_copy(engine, part[tile], zeros=OVERHANG) for part in parts]
        limbs = kernels.crt_carry(padded, primes, WORD, None)
        _add(limbs, number_of(out[tile.start :][:OVERHANG]))  # the overhang of the tile before
        out[tile.start : tile.stop + OVERHANG] = limbs
    return out


def summarise(band: Array) -> _Summary:
    lowest, middle, overhang = band[:OVERHANG], band[OVERHANG:-OVERHANG], band[-OVERHANG:]
    passes_through = middle.min() == _ALL_ONES
    return _Summary(number_of(overhang), _CARRY_LIMIT - number_of(lowest) * bool(passes_through))


def carries_into(summaries: list[_Summary]) -> list[int]:
    carries = [0]
    for overflow, room in summaries[:-1]:
        carries.append(overflow + (carries[-1] >= room))
    return carries


def take_carry(band: Array, carries: list[int], block_id: tuple[int]) -> Array:
    limbs = band[:-OVERHANG].copy()
    _add(limbs, carries[block_id[0]])
    return limbs


def _add(limbs: Array, carry: int) -> None:
    """In place. What leaves the highest limb is dropped."""
    onward, lowest = divmod(number_of(limbs[:OVERHANG]) + carry, _CARRY_LIMIT)
    limbs[:OVERHANG] = np.frombuffer(lowest.to_bytes(8 * OVERHANG, "little"), "<u8")
    if onward:
        rest = limbs[OVERHANG:]
        has_room = rest != _ALL_ONES
        reach = int(has_room.argmax()) + 1 if has_room.any() else len(rest)
        rest[:reach] += np.uint64(1)  # which takes all ones to zero


def number_of(limbs: Array) -> int:
    return int.from_bytes(limbs.astype("<u8").tobytes(), "little")
