// Whole products of mid-sized natural numbers: plain, and modulo a number of each kind.
#pragma once

#include "digit_product.hpp"
#include "division.hpp"
#include "karatsuba.hpp"

namespace ntt {
namespace {

// Limbs are the digits of the transform. A coefficient sums at most NTT_MOST_LIMBS = 2^19 products
// of two, so it is below 2^147, and three primes above 2^49 tell it.
template <class Lanes>
void multiply_naturals(Crew& crew, const Tables& tables, Limbs a, Limbs b, u64* out) {
    const size_t total = a.count + b.count, shorter = lesser(a.count, b.count);
    if (shorter == 0) return assign(out, total, {});
    if (shorter < tables.transform_limbs) {
        const bool splits = shorter >= tables.karatsuba_limbs;
        if (!splits) return karatsuba(a, b, tables.karatsuba_limbs, out, nullptr);
        const Scratch space(karatsuba_space(total - shorter, shorter) * sizeof(u64));
        if (!space.data) return crew.starve();
        return karatsuba(a, b, tables.karatsuba_limbs, out, static_cast<u64*>(space.data));
    }
    DigitProduct<Lanes> product(crew, tables, shape_for(total - 1));
    product.multiply(a, b);
    product.carry(0, out, total);
}

// Barrett's reduction of an x < m * 2^k, where m has k bits in n limbs.
//
// With r = floor((2^(2k - 1) - 1) / m), the estimate is q = (x / 2^k) * r / 2^(k - 1). Rounding
// x / 2^k down loses less than 2 of the quotient, and so does rounding r. Leaving out the
// coefficients below n - 3 loses less than 1, and so does the last rounding. So x - q * m lies in
// [0, 6m), and its residues modulo 2^(64 * length) - 1 and 2^64 tell it, for any length >= n.
template <class Lanes>
struct Barrett {
    Crew& crew;
    const Tables& tables;
    const Limbs m;
    const size_t n = m.count, length = transform_length(n);
    const DigitShape whole = shape_for(2 * n), wrapped = {length, length};

    void store(Limbs reciprocal, u64* spectra) const {
        DigitProduct<Lanes>(crew, tables, wrapped).store(m, spectra);
        DigitProduct<Lanes>(crew, tables, whole).store(reciprocal, spectra + 3 * length);
    }

    void reduce(Limbs x, const u64* spectra, u64* out) const {
        const Scratch scratch((n + 2 * (length + 3)) * sizeof(u64));
        if (!scratch.data) return crew.starve();
        u64 *const q = static_cast<u64*>(scratch.data), *const rest = q + n;
        u64* const product = rest + length + 3;
        const size_t k = bit_length(m), first = n - lesser(n, 3);
        shift_right(q, n, x, k);
        times_stored(whole, {q, n}, spectra + 3 * length, first, product, 2 * n - first);
        shift_right(q, n, {product, 2 * n - first}, k - 1 - 64 * first);
        times_stored(wrapped, {q, n}, spectra, 0, product, length + 2);
        if (crew.stopped()) return;
        // Folded, x - q * m is off by a few times 2^(64 * length) - 1. The lowest limb counts them.
        assign(rest, length + 2, lowest(x, length));
        add_to(rest, length + 2, lowest(above(x, length), length));
        subtract_from(rest, length + 2, {product, length});
        subtract_from(rest, length + 2, {product + length, 2});
        const i64 times = i64(rest[0] - (limb(x, 0) - q[0] * m.data[0]));
        add_signed(rest + length, 2, times), add_signed(rest, length + 2, -i128(times));
        for (int tries = 0; tries < 5 && !is_less({rest, n + 1}, m); ++tries) {
            subtract_from(rest, n + 1, m);
        }
        assign(out, n, {rest, n});
    }

    void times_stored(DigitShape shape, Limbs a, const u64* spectra, size_t first, u64* out,
                      size_t count) const {
        DigitProduct<Lanes> product(crew, tables, shape);
        product.multiply(a, {}, spectra, first);
        product.carry(first, out, count);
    }
};

template <class Lanes>
void store_modulus(Crew& crew, const Tables& tables, Limbs m, Limbs reciprocal, u64* spectra) {
    Barrett<Lanes>{crew, tables, m}.store(reciprocal, spectra);
}

template <class Lanes>
void multiply_modulo(Crew& crew, const Tables& tables, Limbs m, const u64* spectra, Limbs a,
                     Limbs b, u64* out) {
    const Scratch scratch((a.count + b.count) * sizeof(u64));
    if (!scratch.data) return crew.starve();
    multiply_naturals<Lanes>(crew, tables, a, b, static_cast<u64*>(scratch.data));
    if (crew.stopped()) return;
    const Limbs x = trimmed({static_cast<u64*>(scratch.data), a.count + b.count});
    if (x.count < m.count) return assign(out, m.count, x);
    if (spectra) return Barrett<Lanes>{crew, tables, m}.reduce(x, spectra, out);
    divide_naturals(crew, x, m, nullptr, out);
}

}  // namespace
}  // namespace ntt
