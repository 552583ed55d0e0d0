// From the coefficients of a product to the digits of a number, and between bases.
#pragma once

#include "../runtime/arena.hpp"
#include "crt.hpp"

namespace ntt {
namespace {

// Each of these removes the lowest digit of a number and returns it.
struct WordBase {
    template <int size>
    NTT_INLINE u64 operator()(Natural<size>& x) const {
        const u64 digit = x.word[0];
        for (int i = 0; i < size; ++i) x.word[i] = i + 1 < size ? x.word[i + 1] : 0;
        return digit;
    }
};

struct BinaryBase {
    int bits;  // 1 to 63

    template <int size>
    NTT_INLINE u64 operator()(Natural<size>& x) const {
        const u64 digit = x.word[0] & ((u64(1) << bits) - 1);
        for (int i = 0; i < size; ++i) {
            x.word[i] = x.word[i] >> bits | (i + 1 < size ? x.word[i + 1] << (64 - bits) : 0);
        }
        return digit;
    }
};

struct AnyBase {
    u64 base;
    Divisor divisor;

    template <int size>
    NTT_INLINE u64 operator()(Natural<size>& x) const {
        u64 rest = 0, &top = x.word[size - 1];
        if (top < base)
            rest = top, top = 0;
        else
            top = divisor.divide(rest, top);
        for (int i = size - 2; i >= 0; --i) x.word[i] = divisor.divide(rest, x.word[i]);
        return rest;
    }
};

// The digits of sum((number[i] + addend[i]) * base^i), the numbers taken in [0, P). It must have no
// more digits than there are numbers. `out` may be one of the residue arrays.
//
// With k primes a number is below 2^50k and an addend below 2^64. A carry is at most the largest
// such sum, since base >= 2, so everything fits in max(k, 2) words.
template <class Lanes, class Base>
void carry_in_base(Crew& crew, const Residues& residues, const u64* addend, Base take_digit,
                   u64* out) {
    using Carry = Natural<unrolled_primes>;
    const Scratch scratch(divide_up(residues.count, crt_task) * sizeof(Carry));
    if (!scratch.data) return crew.starve();
    Carry* const carries = static_cast<Carry*>(scratch.data);
    share_numbers(crew, residues, [&](auto k, size_t first, size_t end) {
        constexpr int primes = k, words = primes < 2 ? 2 : primes;
        Natural<words> running = {};
        for_each_tile<Lanes, primes>(
            residues, first, end, [&](Digits& digits, size_t at, size_t size) {
                const Base base = take_digit;
                Natural<words> sum = running;
                const u64* const prime = residues.prime;
                for (size_t i = 0; i < size; ++i) {
                    auto value =
                        assemble<primes, words>(prime, [&](int j) { return digits[j][i]; });
                    if (addend) value.add({{addend[at + i]}});
                    sum.add(value);
                    out[at + i] = base(sum);
                }
                running = sum;
            });
        __builtin_memcpy(&(carries[first / crt_task] = {}), &running, sizeof running);
    });
    if (crew.stopped()) return;
    // Every task began with no carry. Let each one's carry run into the next until it dies out.
    Carry carry = {};
    for (size_t first = 0; first < residues.count; first += crt_task) {
        const size_t end = lesser(first + crt_task, residues.count);
        for (size_t i = first; i < end && !carry.is_zero(); ++i) {
            carry.add({{out[i]}});
            out[i] = take_digit(carry);
        }
        carry.add(carries[first / crt_task]);
    }
}

template <class Lanes>
void crt_carry(Crew& crew, const Residues& residues, const u64* addend, u64 base, u64* out) {
    const auto run = [&](auto take_digit) {
        carry_in_base<Lanes>(crew, residues, addend, take_digit, out);
    };
    if (base == 0)
        run(WordBase());
    else if ((base & (base - 1)) == 0)
        run(BinaryBase{floor_log2(base)});
    else
        run(AnyBase{base, Divisor(base)});
}

// Rewrites each short row of digits in another base, by Horner's rule. The result must fit.
//
// A carry stays below `from`, so digit * from + carry < to * from <= to * 2^64: one division.
inline void rebase(Crew& crew, Matrix digits, u64 from, u64 to, Matrix out) {
    const Divisor divisor(to);
    crew.hire(digits.rows * digits.terms * 8);
    share_range(crew, digits.rows, 64, [&](size_t row, size_t end, size_t) {
        const Divisor local = divisor;
        for (; row < end; ++row) {
            u64* const result = row_of(out, row);
            size_t used = 0;
            for (size_t i = digits.terms; i-- > 0;) {
                u64 carry = row_of(digits, row)[i];
                for (size_t j = 0; j < used || (carry && j < out.terms); ++j) {
                    if (j == used) result[used++] = 0;
                    const u128 sum =
                        (from ? u128(result[j]) * from : u128(result[j]) << 64) + carry;
                    u64 rest = high(sum);
                    carry = local.divide(rest, u64(sum));
                    result[j] = rest;
                }
            }
            for (; used < out.terms; ++used) result[used] = 0;
        }
    });
}

}  // namespace
}  // namespace ntt
