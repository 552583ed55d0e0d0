// Garner's form of the Chinese remainder theorem: residues to mixed-radix digits to numbers.
#pragma once

#include "../runtime/crew.hpp"
#include "scalar.hpp"

namespace ntt {
namespace {

constexpr size_t crt_tile = 256;      // numbers whose digits stay in the first-level cache
constexpr size_t crt_task = 1 << 14;  // numbers that a thread takes at a time
using Digits = const u64* const[unrolled_primes];  // each readable for a whole tile

// A linear combination of digits below 2^50, modulo any number below 2^50.
template <class Lanes, size_t count>
void combine(u64 modulus, const u64* weights, Digits& digits, size_t size, u64* out) {
    const Lanes lanes(modulus);
    typename Lanes::Factor factors[count];
    for (size_t j = 0; j < count; ++j) factors[j] = lanes.broadcast(lanes.root(weights[j]));
    const u64* rows[count];
    for (size_t j = 0; j < count; ++j) rows[j] = digits[j];
    for (size_t i = 0; i < size; i += Lanes::width) {
        auto sum = lanes.times(lanes.load(rows[0] + i), factors[0]);
        for (size_t j = 1; j < count; ++j) {
            sum = lanes.shrink(lanes.add(sum, lanes.times(lanes.load(rows[j] + i), factors[j])));
        }
        lanes.store(out + i, sum);
    }
}

// Calls finish(digits, index of the first number, how many) for each tile of numbers first..end.
template <class Lanes, int primes, class Finish>
void for_each_tile(const Residues& residues, size_t first, size_t end, Finish finish) {
    alignas(64) u64 tile[primes][crt_tile];
    for (; first < end; first += crt_tile) {
        const size_t size = lesser(crt_tile, end - first);
        const u64* digits[unrolled_primes] = {};
        unroll<primes>([&](auto j) {
            digits[j] = residues.values[j] + first;
            if (size < crt_tile) {  // whole vectors are read, so the last tile is padded
                for (size_t i = 0; i < crt_tile; ++i) tile[j][i] = i < size ? digits[j][i] : 0;
                digits[j] = tile[j];
            }
            if constexpr (j > 0) {
                const u64* const weights = residues.weights + j * (j + 1) / 2;
                combine<Lanes, j + 1>(residues.prime[j], weights, digits, size, tile[j]);
                digits[j] = tile[j];
            }
        });
        finish(digits, first, size);
    }
}

// Calls body(Constant<number of primes>, first, end) for each task.
template <class Body>
void share_numbers(Crew& crew, const Residues& residues, Body body) {
    crew.hire(residues.count);
    share_range(crew, residues.count, crt_task, [&](size_t first, size_t end, size_t) {
        unroll<unrolled_primes>([&](auto k) {
            if (residues.primes == k + 1) body(Constant<k + 1>(), first, end);
        });
    });
}

// A natural number, lowest word first.
template <int size>
struct Natural {
    u64 word[size];

    NTT_INLINE void add(const Natural& other) {
        u64 carry = 0;
        for (int i = 0; i < size; ++i) {
            const bool first = __builtin_add_overflow(word[i], other.word[i], &word[i]);
            carry = first + __builtin_add_overflow(word[i], carry, &word[i]);
        }
    }

    NTT_INLINE bool is_zero() const {
        u64 bits = 0;
        for (int i = 0; i < size; ++i) bits |= word[i];
        return bits == 0;
    }
};

// The number with the given mixed-radix digits, by Horner's rule: one more word for each prime.
template <int primes, int size, class Digit>
NTT_INLINE Natural<size> assemble(const u64* prime, Digit digit) {
    Natural<size> value = {{digit(primes - 1)}};
    unroll<primes - 1>([&](auto step) {
        constexpr int j = primes - 2 - step;
        u64 carry = digit(j);
        for (int i = 0; i <= step; ++i) {
            const u128 product = u128(value.word[i]) * prime[j] + carry;
            value.word[i] = u64(product), carry = high(product);
        }
        value.word[step + 1] = carry;
    });
    return value;
}

// As `combine`, for a modulus of up to 64 bits, where only the low word of the remainder is found.
//
// Each weight / modulus is cut to 64 bits, so the sum of digit * that falls short of the true
// quotient by less than 2^52 / 2^64. Its whole part is right unless its fraction is that near to 1.
template <int count>
void combine_words(u64 modulus, const u64* weights, Digits& digits, size_t size, u64* out) {
    const Divisor divisor(modulus);
    u64 weight[count], share[count];
    for (int j = 0; j < count; ++j) share[j] = divisor.fraction(weight[j] = weights[j], 64);
    for (size_t i = 0; i < size; ++i) {
        const auto sum = [&](const u64(&factor)[count]) {
            u128 total = 0;
            for (int j = 0; j < count; ++j) total += u128(digits[j][i]) * factor[j];
            return total;
        };
        const u128 quotient = sum(share);
        if (__builtin_expect(~u64(quotient) >> 52 != 0, 1)) {
            out[i] = u64(sum(weight)) - high(quotient) * modulus;
        } else {  // the sum is below 2^52 * modulus, so one division is enough
            out[i] = divisor.remainder(high(sum(weight)), u64(sum(weight)));
        }
    }
}

// Each number, taken in [0, P), modulo `modulus`. `out` may be one of the residue arrays.
template <class Lanes>
void crt_modulo(Crew& crew, const Residues& residues, u64 modulus, u64* out) {
    const Divisor divisor(modulus);
    u64 weights[unrolled_primes] = {divisor.remainder(0, 1)};
    for (size_t j = 1; j < residues.primes; ++j) {
        weights[j] = divisor.multiply(weights[j - 1], residues.prime[j - 1]);
    }
    share_numbers(crew, residues, [&](auto count, size_t first, size_t end) {
        constexpr int primes = count;
        const auto finish = [&](Digits& digits, size_t at, size_t size) {
            if (modulus - 1 >= (u64(1) << 50) - 1) {
                return combine_words<primes>(modulus, weights, digits, size, out + at);
            }
            u64 last[crt_tile];
            combine<Lanes, primes>(modulus, weights, digits, size,
                                   size < crt_tile ? last : out + at);
            if (size < crt_tile) __builtin_memcpy(out + at, last, size * sizeof(u64));
        };
        for_each_tile<Lanes, primes>(residues, first, end, finish);
    });
}

// Each number, taken in (-P/2, P/2), in two's complement: `words` is 1 or the number of primes.
//
// The digits of (P - 1) / 2 are (p - 1) / 2, so the highest digit that differs from that gives the
// sign. A negative number is -1 minus the number whose digits are p - 1 - digit.
template <class Lanes>
void crt_signed(Crew& crew, const Residues& residues, size_t words, u64* out) {
    share_numbers(crew, residues, [&](auto count, size_t first, size_t end) {
        constexpr int primes = count;
        for_each_tile<Lanes, primes>(
            residues, first, end, [&](Digits& digits, size_t at, size_t size) {
                u64 prime[primes];
                for (int j = 0; j < primes; ++j) prime[j] = residues.prime[j];
                const auto convert = [&](size_t stride) __attribute__((always_inline)) {
                    for (size_t i = 0; i < size; ++i) {
                        bool negative = false;
                        for (int j = 0; j < primes; ++j)
                            negative = digits[j][i] + negative > prime[j] / 2;
                        const u64 flip = -u64(negative);
                        const auto value = assemble<primes, primes>(prime, [&](int j) {
                            return (digits[j][i] ^ flip) + (prime[j] & flip);
                        });
                        for (size_t w = 0; w < stride; ++w)
                            out[(at + i) * stride + w] = value.word[w] ^ flip;
                    }
                };
                words == 1 ? convert(1) : convert(primes);
            });
    });
}

}  // namespace
}  // namespace ntt
