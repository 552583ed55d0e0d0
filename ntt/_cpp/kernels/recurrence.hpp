// Series whose terms each follow from a few earlier ones.
#pragma once

#include "elementwise.hpp"

namespace ntt {
namespace {

constexpr size_t recurrence_tile = 256;

// A sum of products of residues, for any modulus m.
struct WideSum {
    u64 m;
    Divisor divisor;
    u64 lower = 0, upper = 0;

    // (m - 1)^2 + 2^64 - 1 < m * 2^64, so the upper word of each step is below m.
    NTT_INLINE void add(u64 x, u64 y) {
        const u128 sum = u128(x) * y + lower;
        lower = u64(sum), upper = add_modulo(upper, high(sum), m);
    }
    NTT_INLINE u64 residue() const { return divisor.remainder(upper, lower); }
};

// The same where the sum fits a word, which halves the wait for each term.
struct NarrowSum {
    u64 m, reciprocal;  // (2^64 - 1) / m, with which a quotient falls short by at most 1
    u64 lower = 0;

    NTT_INLINE void add(u64 x, u64 y) { lower += x * y; }
    NTT_INLINE u64 residue() const {
        const u64 rest = lower - high(u128(lower) * reciprocal) * m;
        return lesser(rest, rest - m);
    }
};

// out[i] += sum((u[j] + v[j] * ratios[i]) * out[i - d[j]]), in order of i. The rows of `taps` are
// d, u and v. Without `ratios`, v does not count.
inline void recur(Crew& crew, Matrix taps, const u64* ratios, u64 m, u64* out, size_t count) {
    const u64 *const d = row_of(taps, 0), *const u = row_of(taps, 1), *const v = row_of(taps, 2);
    const Scratch scratch((taps.terms + 1) * recurrence_tile * sizeof(u64));
    if (!scratch.data) return crew.starve();
    u64* const weights = static_cast<u64*>(scratch.data);
    const auto fill_weights = [&](size_t first, size_t size) {
        with_multiplication(m, [&](auto multiply) {
            for (size_t j = 0; j < taps.terms; ++j) {
                u64* const row = weights + j * recurrence_tile;
                const u64 fixed = u[j], varying = v[j], modulus = m;
                for (size_t i = 0; i < size; ++i) {
                    const u64 part = ratios ? multiply(ratios[first + i], varying) : 0;
                    row[i] = add_modulo(fixed, part, modulus);
                }
            }
        });
    };
    const auto run = [&](const auto empty, size_t first, size_t end) {
        const size_t tap_count = taps.terms;
        for (size_t i = first; i < end; ++i) {
            auto sum = empty;
            sum.lower = out[i];
            // The first tap comes last, as it is the likeliest to wait for the term before.
            for (size_t j = tap_count; j-- > 0;) {
                if (d[j] <= i) sum.add(weights[j * recurrence_tile + i - first], out[i - d[j]]);
            }
            out[i] = sum.residue();
        }
    };
    // A term and its products add up to less than (taps + 1) * m^2.
    const bool is_narrow = m - 1 < ~u32(0) && m * m <= ~u64(0) / (taps.terms + 1);
    const WideSum wide = {m, Divisor(m)};
    const NarrowSum narrow = {m, is_narrow ? ~u64(0) / m : 0};
    crew.hire(0);  // so that the tasks run in order
    share_range(crew, count, recurrence_tile << 8, [&](size_t first, size_t end, size_t) {
        for (; first < end; first += recurrence_tile) {
            const size_t last = lesser(end, first + recurrence_tile);
            if (ratios || first == 0) fill_weights(first, last - first);
            is_narrow ? run(narrow, first, last) : run(wide, first, last);
        }
    });
}

}  // namespace
}  // namespace ntt
