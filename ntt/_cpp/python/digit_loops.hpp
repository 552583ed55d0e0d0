// Arithmetic in linear time, and short products, on CPython's own digits of 30 bits.
//
// Products and quotients take a pair of digits at a time.
#pragma once

#include "../multiword/sums.hpp"
#include "digits.hpp"

namespace ntt {
namespace {

using Magnitude = Digits30;

constexpr int pair_bits = 2 * digit_bits;
constexpr u64 pair_mask = (u64(1) << pair_bits) - 1;

NTT_INLINE u64 pair_at(const u32* digits, size_t i) {
    return digits[2 * i] | u64(digits[2 * i + 1]) << digit_bits;
}

// The lowest 60 bits of a word.
NTT_INLINE void put_pair(u32* digits, size_t i, u64 word) {
    digits[2 * i] = u32(word) & digit_mask;
    digits[2 * i + 1] = u32(word >> digit_bits) & digit_mask;
}

inline void copy_digits(const u32* from, size_t count, u32* to) {
    if (count) std::memcpy(to, from, count * sizeof(u32));
}

inline bool is_below(Magnitude a, Magnitude b) {
    if (a.count != b.count) return a.count < b.count;
    size_t i = a.count;
    while (i > 0 && a.data[i - 1] == b.data[i - 1]) --i;
    return i > 0 && a.data[i - 1] < b.data[i - 1];
}

// For a number whose top digit has room.
inline void increment(u32* digits) {
    for (; *digits == digit_mask; ++digits) *digits = 0;
    ++*digits;
}

// a / 2^bits in a.count digits, for an a with digits, and 0 to 30 bits.
inline void shift_digits(Magnitude a, int bits, u32* out) {
    NTT_INDEPENDENT_ROUNDS
    for (size_t i = 0; i < a.count - 1; ++i) {
        out[i] = (a.data[i] >> bits | a.data[i + 1] << (digit_bits - bits)) & digit_mask;
    }
    out[a.count - 1] = a.data[a.count - 1] >> bits;
}

// A column of the next function sums this many products below 2^120, and a carry below 2^68.
constexpr size_t most_pairs = 255;

// a * b by the definition, in a.count + b.count + 2 digits. Each has 1 to 2 * most_pairs digits.
inline void multiply_short(Magnitude a, Magnitude b, u32* out) {
    const auto read = [](Magnitude x, u64* pairs) {
        for (size_t i = 0; i < x.count / 2; ++i) pairs[i] = pair_at(x.data, i);
        if (x.count % 2) pairs[x.count / 2] = x.data[x.count - 1];
        return divide_up(x.count, 2);
    };
    u64 x[most_pairs], y[most_pairs];
    const size_t m = read(a, x), n = read(b, y);
    out[a.count + b.count] = out[a.count + b.count + 1] = 0;
    u128 sum = 0;
    for (size_t k = 0; k < m + n; ++k) {
        size_t i = k - lesser(k, n - 1);
        const size_t end = lesser(m, k + 1);
        u128 other = 0;  // two sums do not wait for each other
        for (; i + 1 < end; i += 2) {
            sum += u128(x[i]) * y[k - i];
            other += u128(x[i + 1]) * y[k - i - 1];
        }
        if (i < end) other += u128(x[i]) * y[k - i];
        sum += other;
        put_pair(out, k, u64(sum));
        sum = sum >> pair_bits;
    }
}

// Quotients and remainders by one word that is not 0.
class WordDivision {
  public:
    explicit WordDivision(u64 divisor) : divisor_(divisor) {}

    // The remainder. Unless `out` is null, it gets the a.count digits of the quotient.
    //
    // Each step of a division waits for the last. So the number is cut into stretches, whose steps
    // overlap. Each starts from the remainder of all above it, which is much quicker to find.
    u64 divide(Magnitude a, u32* out) {
        const size_t stretch = a.count / 2 / (stretches * group) * group;
        u64 rest = 0;
        if (a.count % 2) {
            const u64 digit = step(rest, a.data[a.count - 1]);
            if (out) out[a.count - 1] = u32(digit);
        }
        for (size_t i = a.count / 2; i-- > stretches * stretch;) {
            const u64 pair = step(rest, pair_at(a.data, i));
            if (out) put_pair(out, i, pair);
        }
        if (stretch == 0) return rest;
        find_powers();
        if (!out) return remainder(rest, a.data, stretches * stretch);
        u64 rests[stretches];
        rests[stretches - 1] = rest;
        for (size_t k = stretches - 1; k > 0; --k) {
            rests[k - 1] = remainder(rests[k], a.data + 2 * k * stretch, stretch);
        }
        for (size_t i = stretch; i-- > 0;) {
            unroll<stretches>([&](auto k) NTT_INLINE_LAMBDA {
                const size_t at = k * stretch + i;
                put_pair(out, at, step(rests[k], pair_at(a.data, at)));
            });
        }
        return rests[0];
    }

  private:
    static constexpr size_t stretches = 4, group = 12;
    const Divisor divisor_;
    u64 powers_[group + 3];  // of 2^60

    // Divides rest * 2^60 + pair.
    NTT_INLINE u64 step(u64& rest, u64 pair) const {
        const u64 lower = rest << pair_bits | pair;
        rest >>= 64 - pair_bits;
        return divisor_.divide(rest, lower);
    }

    void find_powers() {
        u64 power = divisor_.remainder(0, 1);
        for (u64& entry : powers_) {
            entry = power;
            step(power, 0);
        }
    }

    // Of rest * 2^(60 * count) + so many pairs, which are whole groups. The pairs of a group and
    // the three pieces of the sum so far make 15 products below 2^124, so two words hold the next.
    u64 remainder(u64 rest, const u32* digits, size_t count) const {
        u128 sum = rest;
        while (count > 0) {
            count -= group;
            u128 next = 0;
            unroll<group>([&](auto i) NTT_INLINE_LAMBDA {
                next += u128(pair_at(digits, count + i)) * powers_[i];
            });
            unroll<3>([&](auto i) NTT_INLINE_LAMBDA {
                next += u128(u64(sum >> pair_bits * i) & pair_mask) * powers_[group + i];
            });
            sum = next;
        }
        return divisor_.remainder(divisor_.remainder(0, high(sum)), u64(sum));
    }
};

}  // namespace
}  // namespace ntt
