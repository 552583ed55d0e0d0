// Garner's form of the Chinese remainder theorem: residues to mixed-radix digits to numbers.
#pragma once

#include "../runtime/crew.hpp"
#include "scalar.hpp"

namespace ntt {
namespace {

constexpr size_t crt_tile = 256;      // numbers whose digits stay in the first-level cache
constexpr size_t crt_task = 1 << 14;  // numbers that a thread takes at a time
using Digits = u64[max_primes][crt_tile];

// A linear combination of digits below 2^50, modulo any number below 2^50.
template <class Lanes, size_t count>
void combine(u64 modulus, const u64* weights, const Digits& digits, size_t size, u64* out) {
    const Lanes lanes(modulus);
    typename Lanes::Factor factors[count];
    for (size_t j = 0; j < count; ++j) factors[j] = lanes.broadcast(lanes.root(weights[j]));
    for (size_t i = 0; i < size; i += Lanes::width) {
        auto sum = lanes.times(lanes.load(digits[0] + i), factors[0]);
        for (size_t j = 1; j < count; ++j) {
            sum = lanes.shrink(lanes.add(sum, lanes.times(lanes.load(digits[j] + i), factors[j])));
        }
        lanes.store(out + i, sum);
    }
}

// Calls finish(digits, index of the first number, how many) for each tile of numbers first..end.
template <class Lanes, int primes, class Finish>
void for_each_tile(const Residues& residues, size_t first, size_t end, Finish finish) {
    alignas(64) Digits digits = {};
    for (; first < end; first += crt_tile) {
        const size_t size = lesser(crt_tile, end - first);
        unroll<primes>([&](auto j) {
            __builtin_memcpy(digits[j], residues.values[j] + first, size * sizeof(u64));
            if constexpr (j > 0) {
                combine<Lanes, j + 1>(residues.prime[j], residues.garner[j], digits, size,
                                      digits[j]);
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
        unroll<max_primes>([&](auto k) {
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

// Each number, taken in [0, P), modulo `modulus`. `out` may be one of the residue arrays.
template <class Lanes>
void crt_modulo(Crew& crew, const Residues& residues, u64 modulus, u64* out) {
    const Divisor divisor(modulus);
    u64 weights[max_primes] = {divisor.remainder(0, 1)};
    for (size_t j = 1; j < residues.primes; ++j) {
        weights[j] = divisor.multiply(weights[j - 1], residues.prime[j - 1]);
    }
    share_numbers(crew, residues, [&](auto count, size_t first, size_t end) {
        constexpr int primes = count;
        for_each_tile<Lanes, primes>(
            residues, first, end, [&](Digits& digits, size_t at, size_t size) {
                if (modulus - 1 < (u64(1) << 50) - 1) {
                    combine<Lanes, primes>(modulus, weights, digits, size, digits[0]);
                    __builtin_memcpy(out + at, digits[0], size * sizeof(u64));
                    return;
                }
                const Divisor local = divisor;
                for (size_t i = 0; i < size; ++i) {
                    u128 sum =
                        digits[0][i];  // stays below 2^52 * modulus, so one division is enough
                    for (int j = 1; j < primes; ++j) sum += u128(digits[j][i]) * weights[j];
                    out[at + i] = local.remainder(high(sum), u64(sum));
                }
            });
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
