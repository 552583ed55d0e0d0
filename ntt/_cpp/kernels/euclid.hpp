// Single steps of Euclid's algorithm on polynomials modulo a prime: the base of the half-GCD.
#pragma once

#include "elementwise.hpp"

namespace ntt {
namespace {

// 1 / x modulo a prime, by Fermat's little theorem.
inline u64 prime_inverse(u64 x, u64 prime, const Divisor& divisor) {
    u64 result = 1;
    for (u64 exponent = prime - 2; exponent; exponent /= 2, x = divisor.multiply(x, x)) {
        if (exponent % 2) result = divisor.multiply(result, x);
    }
    return result;
}

// Replaces the two rows (upper, lower) by (lower, upper modulo lower) until the highest term of
// the lower is below `floor`. Both are read as polynomials, and the upper has the full degree.
inline void euclid(Matrix rows, size_t floor, u64 prime) {
    const Divisor divisor(prime);
    u64 *const upper = row_of(rows, 0), *const lower = row_of(rows, 1);
    with_multiplication(prime, [&](auto multiply) {
        for (size_t high = rows.terms - 1, low = high;; high = low) {
            while (low >= floor && lower[low] == 0) --low;
            if (low < floor) return;
            const u64 scale = prime_inverse(lower[low], prime, divisor);
            for (size_t shift = high - low + 1; shift-- > 0;) {
                const u64 factor = divisor.multiply(upper[low + shift], scale), m = prime;
                u64* const target = upper + shift;
                for (size_t i = 0; i <= low; ++i) {
                    target[i] = subtract_modulo(target[i], multiply(lower[i], factor), m);
                }
            }
            for (size_t i = 0; i <= low; ++i) {
                const u64 remainder = upper[i];
                upper[i] = lower[i], lower[i] = remainder;
            }
        }
    });
}

}  // namespace
}  // namespace ntt
