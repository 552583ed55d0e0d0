// Lehmer's algorithm: the steps of Euclid's are found on the top bits, and applied many at a time.
//
// A step takes a multiple of one number from the other, and leaves at least 2^floor. Steps that
// leave the top N bits at least 2^S, for 2S > N, have entries below 2^(N - S) <= 2^(S - 1). So with
// p more bits below, they leave more than 2^(p + S - 1) (Möller, 2008), and never need undoing.
#pragma once

#include "limbs.hpp"

namespace ntt {
namespace {

// From the new numbers to the old: a = aa * a' + ab * b', b = ba * a' + bb * b'.
struct Steps {
    u64 aa = 1, ab = 0, ba = 0, bb = 1;

    bool are_none() const { return (ab | ba) == 0; }
    Steps then(Steps s) const {
        return {aa * s.aa + ab * s.ba, aa * s.ab + ab * s.bb, ba * s.aa + bb * s.ba,
                ba * s.ab + bb * s.bb};
    }
};

// The floor for the top `bits` of numbers that have `dropped` more.
inline size_t floor_of_top(size_t floor, size_t bits, size_t dropped) {
    return dropped ? greater(bits / 2 + dropped, floor) - dropped + 1 : floor;
}

inline Steps steps_on_words(u64 a, u64 b, size_t floor) {
    Steps s;
    if (floor >= 64 || lesser(a, b) >> floor == 0) return s;
    const u64 least = u64(1) << floor;
    for (u64 q = 1; q;) {
        q = (a - least) / b, a -= q * b, s.ab += q * s.aa, s.bb += q * s.ba;
        q = (b - least) / a, b -= q * a, s.aa += q * s.ab, s.ba += q * s.bb;
    }
    return s;
}

// Two rounds on the top word. The floor is at most 63 bits below the larger number, so the entries
// are below 2^63.
inline Steps steps_on_double_words(u128 a, u128 b, size_t floor) {
    Steps all;
    for (int round = 0; round < 2; ++round) {
        const size_t dropped = high(a | b) ? floor_log2(high(a | b)) + 1 : 0;
        const Steps s =
            steps_on_words(u64(a >> dropped), u64(b >> dropped), floor_of_top(floor, 64, dropped));
        const u128 next_a = s.bb * a - s.ab * b;
        b = s.aa * b - s.ba * a, a = next_a, all = all.then(s);
    }
    return all;
}

// With entries below 2^63, each sum is below 2^127 in magnitude.
inline void take_steps(Steps s, u64* a, u64* b, size_t count) {
    i64 carry_a = 0, carry_b = 0;
    for (size_t i = 0; i < count; ++i) {
        const u128 x = u128(a[i]) * s.bb - u128(b[i]) * s.ab + u128(i128(carry_a));
        const u128 y = u128(b[i]) * s.aa - u128(a[i]) * s.ba + u128(i128(carry_b));
        a[i] = u64(x), b[i] = u64(y), carry_a = i64(high(x)), carry_b = i64(high(y));
    }
}

// One row of a matrix, times that of the steps. Each sum is below 2^128.
inline void record_steps(Steps s, u64* u, u64* v, size_t count) {
    u64 carry_u = 0, carry_v = 0;
    for (size_t i = 0; i < count; ++i) {
        const u128 x = u128(u[i]) * s.aa + u128(v[i]) * s.ba + carry_u;
        const u128 y = u128(u[i]) * s.ab + u128(v[i]) * s.bb + carry_v;
        u[i] = u64(x), v[i] = u64(y), carry_u = high(x), carry_v = high(y);
    }
}

// As ntt_lehmer describes it. No entry of the matrix exceeds the larger number, so each fits a row.
inline void lehmer(Matrix rows, size_t floor) {
    u64 *const a = row_of(rows, 0), *const b = row_of(rows, 1);
    for (size_t row = 2; row < rows.rows; ++row) {
        assign(row_of(rows, row), rows.terms, {});
        row_of(rows, row)[0] = row == 2 || row == 5;
    }
    for (size_t count = rows.terms, recorded = 1;;) {
        const size_t bits = greater(bit_length({a, count}), bit_length({b, count}));
        const size_t dropped = bits - lesser(bits, 128);
        count = divide_up(bits, 64);
        const auto top = [&](const u64* x) {
            return u128(word_at({x, count}, dropped + 64)) << 64 | word_at({x, count}, dropped);
        };
        const size_t lowest_floor = greater(floor + 63, bits) - 63;
        const Steps s =
            steps_on_double_words(top(a), top(b), floor_of_top(lowest_floor, 128, dropped));
        if (s.are_none()) return;
        take_steps(s, a, b, count);
        u64 tops = 0;
        for (size_t row = 2; row < rows.rows; ++row) tops |= row_of(rows, row)[recorded - 1];
        recorded = lesser(rows.terms, recorded + (tops != 0));
        for (size_t row = 2; row < rows.rows; row += 2) {
            record_steps(s, row_of(rows, row), row_of(rows, row + 1), recorded);
        }
    }
}

}  // namespace
}  // namespace ntt
