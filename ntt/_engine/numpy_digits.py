"""The numpy engine's way between residues, digits and Python ints."""

from __future__ import annotations

import math

import numpy as np

from ntt._base.cache import Array
from ntt._engine.interface import DECIMAL_DIGITS, WORD
from ntt._math import kronecker
from ntt._math.moduli import garner_weights
from ntt._math.prime_field import WORD_LIMIT, near_product, remainder

_PLACES = 10 ** np.arange(DECIMAL_DIGITS, dtype=np.uint64)[::-1]


def _combine(digits: list[Array], weights: list[int] | tuple[int, ...], mod: int) -> Array:
    """A weighted sum of up to four digits. Each term is below 2^51, so the sum fits int64."""
    terms = [near_product(digit, weight, mod) for digit, weight in zip(digits, weights)]
    return remainder(sum(terms[1:], terms[0]), mod)


def _mixed_radix(residues: list[Array], primes: tuple[int, ...]) -> list[Array]:
    digits = [residues[0].view(np.int64)]
    for residue, prime, weights in list(zip(residues, primes, garner_weights(primes)))[1:]:
        digits.append(_combine([*digits, residue.view(np.int64)], weights, prime))
    return digits


def _assemble(digits: list[Array], primes: tuple[int, ...], dtype: type) -> Array:
    """The numbers as Python ints, or in a word type, modulo 2^64."""
    total: Array = digits[-1].astype(dtype)
    for digit, prime in list(zip(digits, primes))[-2::-1]:
        total = total * prime + digit.astype(dtype)
    return total


class NumpyDigits:
    """`Engine` documents the methods."""

    def crt_modulo(self, residues: list[Array], primes: tuple[int, ...], mod: int) -> Array:
        digits = _mixed_radix(residues, primes)
        if mod < WORD_LIMIT:
            places = [math.prod(primes[:j]) % mod for j in range(len(primes))]
            return _combine(digits, places, mod).view(np.uint64)
        if mod == WORD:
            return _assemble(digits, primes, np.uint64)
        return (_assemble(digits, primes, object) % mod).astype(np.uint64)

    def crt_signed(self, residues: list[Array], primes: tuple[int, ...], small: bool) -> Array:
        digits = _mixed_radix(residues, primes)
        # (P - 1) / 2 has the digits (p - 1) / 2, so the highest digit that differs gives the sign.
        negative = np.zeros(digits[0].shape, bool)
        for digit, prime in zip(digits, primes):
            negative = digit + negative > prime // 2
        digits[-1] = digits[-1] - negative * np.int64(primes[-1])
        return _assemble(digits, primes, np.int64 if small else object)

    def crt_carry(
        self, residues: list[Array], primes: tuple[int, ...], base: int, addend: Array
    ) -> Array:
        numbers = _assemble(_mixed_radix(residues, primes), primes, object).ravel()
        if addend.size:
            numbers += addend.ravel().astype(object)
        digits, carry = [], 0
        for number in numbers.tolist():
            carry, digit = divmod(carry + number, base)
            digits.append(digit)
        return np.array(digits, np.uint64).reshape(residues[0].shape)

    def rebase(self, rows: Array, source: int, target: int, count: int) -> Array:
        numbers = np.zeros(len(rows), object)
        for column in rows.T[::-1]:
            numbers = numbers * source + column.astype(object)
        out = np.empty((len(rows), count), np.uint64)
        for column in out.T:
            column[:], numbers = numbers % target, numbers // target
        return out

    def split_int(self, number: int, bits: int, count: int) -> Array:
        data = abs(number).to_bytes(8 * (count * bits // 64 + 2), "little")
        words = np.frombuffer(data, "<u8")
        index, shift = np.divmod(np.arange(count, dtype=np.uint64) * np.uint64(bits), np.uint64(64))
        joined = words[index] >> shift | words[1:][index] << np.uint64(1) << np.uint64(63) - shift
        digits: Array = joined & np.uint64((1 << bits) - 1)
        return digits

    def join_int(self, digits: Array, bits: int, negative: bool) -> int:
        data = digits.astype("<u8").view(np.uint8)
        if bits < 64:
            spread = np.unpackbits(data.reshape(-1, 8), axis=1, count=bits, bitorder="little")
            data = np.packbits(spread, bitorder="little")
        number = int.from_bytes(data.tobytes(), "little")
        return -number if negative else number

    def pack(self, values: list[int], bits: int) -> int:
        return kronecker.pack(values, bits)

    def unpack(self, number: int, bits: int, count: int) -> list[int]:
        return kronecker.unpack(number, bits, count)

    def read_limbs(self, digits: bytes) -> Array:
        padded = np.frombuffer(b"0" * (-len(digits) % DECIMAL_DIGITS) + digits, np.uint8)
        limbs: Array = (padded - 48).reshape(-1, DECIMAL_DIGITS)[::-1] @ _PLACES
        return limbs

    def write_limbs(self, limbs: Array) -> str:
        return "".join(f"{limb:019}" for limb in limbs[::-1].tolist())
