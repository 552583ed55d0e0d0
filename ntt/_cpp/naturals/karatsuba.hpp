// Products of short natural numbers.
// Each writes a.count + b.count limbs, for 0 < b.count <= a.count.
#pragma once

#include "limbs.hpp"

namespace ntt {
namespace {

// Adds a * b[0..rows) to the a.count limbs of `out`, and writes the `rows` limbs after them.
//
// A column sums at most `rows` products, a limb and a carry. That is below (rows + 1) * 2^128, so
// three words hold it, and two the next carry.
template <int rows>
NTT_INLINE void add_rows(Limbs a, const u64* b, u64* out) {
    u128 sum = 0;
    const auto column = [&](size_t k, u64 present, int first, int end) NTT_INLINE_LAMBDA {
        u64 top = 0;
        sum += present;
        for (int j = first; j < end; ++j) {
            top += add_wraps(sum, u128(a.data[k - j]) * b[j], sum);
        }
        out[k] = u64(sum), sum = u128(top) << 64 | high(sum);
    };
    unroll<rows - 1>([&](auto k) { column(k, out[k], 0, k + 1); });
    for (size_t k = rows - 1; k < a.count; ++k) column(k, out[k], 0, rows);
    unroll<rows>([&](auto k) { column(a.count + k, 0, k + 1, rows); });
}

inline void schoolbook_limbs(Limbs a, Limbs b, u64* out) {
    assign(out, a.count, {});
    size_t j = 0;
    for (; j + 8 <= b.count; j += 8) add_rows<8>(a, b.data + j, out + j);
    for (; j + 2 <= b.count; j += 2) add_rows<2>(a, b.data + j, out + j);
    if (j < b.count) add_rows<1>(a, b.data + j, out + j);
}

// |lower - upper| of the two halves of x, and whether that difference is negative.
inline bool difference_of_halves(Limbs x, size_t half, u64* out) {
    const Limbs lower = lowest(x, half), upper = above(x, half);
    const bool is_negative = is_less(lower, upper);
    assign(out, half, is_negative ? upper : lower);
    subtract_from(out, half, is_negative ? lower : upper);
    return is_negative;
}

// A level with n limbs takes 4 * ceil(n / 2) + 1 <= 2n + 3 words, or half as many while n is at
// least twice the shorter factor. There are fewer than 64 levels.
inline size_t karatsuba_space(size_t longer, size_t shorter) {
    return 2 * longer + 2 * lesser(longer, 2 * shorter) + 7 * 64;
}

// With halves, a0 * b1 + a1 * b0 = a0 * b0 + a1 * b1 - (a0 - a1) * (b0 - b1). That is below twice
// the square of the base, so one more limb holds it.
inline void karatsuba(Limbs a, Limbs b, size_t least, u64* out, u64* space) {
    if (a.count < b.count) return karatsuba(b, a, least, out, space);
    if (b.count < least) return schoolbook_limbs(a, b, out);
    const size_t half = divide_up(a.count, 2), total = a.count + b.count;
    u64 *const product = space, *const middle = space + 2 * half,
               *const rest = middle + 2 * half + 1;
    if (b.count <= half) {
        karatsuba(lowest(a, half), b, least, out, space);
        karatsuba(above(a, half), b, least, product, middle);
        assign(out + half + b.count, a.count - half, {});
        return add_to(out + half, total - half, {product, total - half});
    }
    const bool is_negative =
        difference_of_halves(a, half, middle) != difference_of_halves(b, half, middle + half);
    karatsuba({middle, half}, {middle + half, half}, least, product, rest);
    karatsuba(lowest(a, half), lowest(b, half), least, out, rest);
    karatsuba(above(a, half), above(b, half), least, out + 2 * half, rest);
    const size_t size = 2 * half + 1;
    assign(middle, size, {out, 2 * half});
    add_to(middle, size, {out + 2 * half, total - 2 * half});
    (is_negative ? add_to : subtract_from)(middle, size, {product, 2 * half});
    add_to(out + half, total - half, trimmed({middle, size}));
}

}  // namespace
}  // namespace ntt
