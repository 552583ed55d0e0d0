// Products modulo 2^k - 1 and 2^k + 1, by a weighted transform (Crandall and Fagin, 1994).
//
// Digit j of n starts at bit ceil(j * k / n). Two digits then multiply to the start of another, or
// to one bit above it, and the weights supply that factor of 2. So a product of polynomials modulo
// x^n - 1 or x^n + 1 gives the result, with no padding.
#pragma once

#include "digit_product.hpp"

namespace ntt {
namespace {

inline size_t digit_start(const Wrapping& wrapping, size_t j) {
    return (j * wrapping.bits + wrapping.length - 1) >> floor_log2(wrapping.length);
}

inline u64 lowest_bits(u64 x, size_t bits) { return x & ~u64(0) >> (64 - bits); }

inline Limbs uneven_digits(const Wrapping wrapping, Limbs x, u64* out) {
    for (size_t j = 0, start = 0; j < wrapping.length; ++j) {
        const size_t end = digit_start(wrapping, j + 1);
        out[j] = lowest_bits(word_at(x, start), end - start), start = end;
    }
    return {out, wrapping.length};
}

// Adds up the coefficients at their places, in the k bits of `out`, and returns the carry.
//
// With digits of w bits, a coefficient is below 2n * 4^w in magnitude. That is at most a quarter of
// the product of the primes, so its top digit shows its sign. A carry stays below 4n * 2^w.
template <class Lanes>
i128 carry_unevenly(const Tables& tables, const Wrapping wrapping,
                    const DigitProduct<Lanes>& product, u64* out) {
    const i64 p0 = tables.fields[0].prime, p1 = tables.fields[1].prime, p2 = tables.fields[2].prime;
    const u64 *d0 = product.digits(0), *d1 = product.digits(1), *d2 = product.digits(2);
    const auto centred = [](i64 digit, i64 prime) {
        return digit > prime / 2 ? digit - prime : digit;
    };
    i128 carry = 0;
    for (size_t j = 0, start = 0; j < wrapping.length; ++j) {
        const size_t end = digit_start(wrapping, j + 1), bits = end - start;
        const i128 upper =
            wrapping.primes == 2 ? centred(d1[j], p1) : i128(centred(d2[j], p2)) * p1 + d1[j];
        const i128 lower = i128(u128(u64(upper)) * u64(p0) + d0[j]) + carry;
        const i128 rest = i128(i64(upper >> 64)) * p0 + (lower >> 64);  // over 2^64
        carry = i128(u128(rest) << ((64 - bits) & 63) | u64(lower) >> 1 >> (bits - 1));
        const u64 digit = lowest_bits(u64(lower), bits);
        out[start / 64] |= digit << start % 64;
        out[start / 64 + 1] = digit >> 1 >> (63 - start % 64), start = end;
    }
    return carry;
}

template <class Lanes>
void multiply_wrapping(Crew& crew, const Tables& tables, const Wrapping& wrapping, Limbs a, Limbs b,
                       u64* out) {
    const size_t n = wrapping.length, count = wrapping.bits / 64 + 2;
    const bool is_square = a.data == b.data && a.count == b.count;
    const Scratch scratch((is_square ? n : 2 * n) * sizeof(u64));
    if (!scratch.data) return crew.starve();
    a = uneven_digits(wrapping, a, static_cast<u64*>(scratch.data));
    b = is_square ? a : uneven_digits(wrapping, b, static_cast<u64*>(scratch.data) + n);
    const size_t node = wrapping.sign < 0;
    DigitProduct<Lanes> product(crew, tables, {n, n, node, wrapping.primes, wrapping.weights});
    product.multiply(a, b);
    if (crew.stopped()) return;
    assign(out, count, {});
    add_signed(out, count, wrapping.sign * carry_unevenly(tables, wrapping, product, out));
    if (out[count - 1] >> 63) {  // then add the modulus: clearing the bits from k up adds 2^k
        out[count - 1] = 0, out[count - 2] &= (u64(1) << wrapping.bits % 64) - 1;
        add_signed(out, count, -wrapping.sign);
    }
}

}  // namespace
}  // namespace ntt
