// Long division (Knuth's algorithm D): the one quadratic division of limbs, which Python's
// faster methods end in.
#pragma once

#include "../runtime/arena.hpp"
#include "../runtime/crew.hpp"
#include "limbs.hpp"

namespace ntt {
namespace {

// Takes y * factor from the y.count + 1 limbs of x, and says whether they went below zero.
inline bool subtract_multiple(u64* x, Limbs y, u64 factor) {
    u64 owed = 0;  // a product, plus this and a borrow, is at most 2^128 - 1
    for (size_t i = 0; i < y.count; ++i) {
        const u128 product = u128(y.data[i]) * factor;
        u64 rest;
        const u64 upper = high(product) + subtract_wraps(x[i], u64(product), rest);
        owed = upper + subtract_wraps(rest, owed, x[i]);
    }
    return subtract_wraps(x[y.count], owed, x[y.count]);
}

// The quotient of three limbs by two, of which the upper has its top bit set, or 2^64 - 1 if that
// is less. The limb of the whole quotient is this or one less (Knuth, section 4.3.1).
inline u64 estimate(u64 x2, u64 x1, u64 x0, u64 y1, u64 y0, const Divisor& by_y1) {
    u64 quotient = ~u64(0);
    if (x2 < y1) {
        quotient = by_y1.divide(x2, x1), x1 = x2;
    } else if (add_wraps(x1, y1, x1)) {
        return quotient;
    }
    while (u128(quotient) * y0 > (u128(x1) << 64 | x0)) {
        --quotient;
        if (add_wraps(x1, y1, x1)) break;
    }
    return quotient;
}

// For a.count >= b.count, and a top limb of b that is not zero. `rest` gets b.count limbs, and
// `quotient` a.count - b.count + 1 unless it is null.
inline void divide_naturals(Crew& crew, Limbs a, Limbs b, u64* quotient, u64* rest) {
    const size_t n = b.count;
    const Scratch scratch((a.count + 1 + n) * sizeof(u64));
    if (!scratch.data) return crew.starve();
    u64 *const x = static_cast<u64*>(scratch.data), *const y = x + a.count + 1;
    const int shift = leading_zeros(b.data[n - 1]);
    shift_left(x, a.count + 1, a, shift), shift_left(y, n, b, shift);
    const Divisor by_top(y[n - 1]);
    for (size_t j = a.count - n + 1; j-- > 0;) {
        const u64 x0 = n > 1 ? x[j + n - 2] : 0, y0 = n > 1 ? y[n - 2] : 0;
        u64 digit = estimate(x[j + n], x[j + n - 1], x0, y[n - 1], y0, by_top);
        if (subtract_multiple(x + j, {y, n}, digit)) --digit, add_to(x + j, n + 1, {y, n});
        if (quotient) quotient[j] = digit;
    }
    shift_right(rest, n, {x, n}, shift);
}

}  // namespace
}  // namespace ntt
