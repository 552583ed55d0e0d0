// Garner's form of the Chinese remainder theorem: residues to mixed-radix digits to numbers.
#pragma once

#include "../runtime/crew.hpp"
#include "scalar.hpp"

namespace ntt {
namespace {

constexpr size_t crt_tile = 64;       // numbers whose digits stay in the first-level cache
constexpr size_t crt_task = 1 << 14;  // numbers that a thread takes at a time
using Digits = const u64* const[unrolled_primes];  // each readable for a whole tile

// A linear combination of up to four digits below 2^50, modulo any number below 2^50.
template <class Lanes>
class Combination {
  public:
    explicit Combination(u64 modulus = 1, const u64* weights = nullptr, size_t count = 0)
        : lanes_(modulus), weights_() {
        for (size_t j = 0; j < count; ++j) weights_[j] = lanes_.root(weights[j]);
    }

    // Writes whole vectors.
    template <size_t count>
    void apply(Digits& digits, size_t size, u64* out) const {
        static_assert(count <= 4, "roomy lanes shrink a sum of four");
        const Lanes lanes = lanes_;
        typename Lanes::Factor factors[count];
        const u64* rows[count];
        for (size_t j = 0; j < count; ++j) {
            factors[j] = lanes.broadcast(weights_[j]), rows[j] = digits[j];
        }
        for (size_t i = 0; i < size; i += Lanes::width) {
            auto sum = lanes.times(lanes.load(rows[0] + i), factors[0]);
            for (size_t j = 1; j < count; ++j) {
                sum = lanes.add(sum, lanes.times(lanes.load(rows[j] + i), factors[j]));
                if (!Lanes::roomy || j + 1 == count) sum = lanes.shrink(sum);
            }
            lanes.store(out + i, sum);
        }
    }

  private:
    Lanes lanes_;
    typename Lanes::Root weights_[unrolled_primes];
};

// Calls finish(digits, index of the first number, how many) for each tile of numbers first..end.
template <class Lanes, int primes, class Finish>
void for_each_tile(const Residues& residues, size_t first, size_t end, Finish finish) {
    alignas(64) u64 tile[primes][crt_tile];
    Combination<Lanes> steps[primes];
    for (int j = 1; j < primes; ++j) {
        steps[j] = Combination<Lanes>(residues.prime[j], residues.weights + j * (j + 1) / 2, j + 1);
    }
    for (; first < end; first += crt_tile) {
        const size_t size = lesser(crt_tile, end - first);
        const u64* digits[unrolled_primes] = {};
        unroll<primes>([&](auto j) {
            digits[j] = residues.values[j] + first;
            prefetch(digits[j], 2 * crt_tile, crt_tile);
            if (size < crt_tile) {  // whole vectors are read, so the last tile is padded
                for (size_t i = 0; i < crt_tile; ++i) tile[j][i] = i < size ? digits[j][i] : 0;
                digits[j] = tile[j];
            }
            if constexpr (j > 0) {
                steps[j].template apply<j + 1>(digits, size, tile[j]);
                digits[j] = tile[j];
            }
        });
        finish(digits, first, size);
    }
}

// Calls body(Constant<number of primes>).
template <class Body>
void with_primes(const Residues& residues, Body body) {
    unroll<unrolled_primes>([&](auto k) {
        if (residues.primes == k + 1) body(Constant<k + 1>());
    });
}

// Calls body(first, end) for each task.
template <class Body>
void share_numbers(Crew& crew, const Residues& residues, Body body) {
    crew.hire(residues.count);
    share_range(crew, residues.count, crt_task,
                [&](size_t first, size_t end, size_t) { body(first, end); });
}

// Calls finish(Constant<number of primes>, digits, index of the first number, how many) for all
// tiles.
template <class Lanes, class Finish>
void share_tiles_of_digits(Crew& crew, const Residues& residues, Finish finish) {
    with_primes(residues, [&](auto primes) {
        share_numbers(crew, residues, [&](size_t first, size_t end) {
            for_each_tile<Lanes, primes>(
                residues, first, end,
                [&](Digits& digits, size_t at, size_t size) { finish(primes, digits, at, size); });
        });
    });
}

// A natural number, lowest word first.
template <int size>
struct Natural {
    u64 word[size];
};

// The number with the given mixed-radix digits, by Horner's rule: one more word for each prime.
template <int primes, class Digit>
NTT_INLINE Natural<primes> assemble(const u64* prime, Digit digit) {
    Natural<primes> value = {{digit(primes - 1)}};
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

// As `Combination`, for a modulus of up to 64 bits, where only the low word of the remainder is
// found.
//
// Each weight / modulus is cut to 64 bits, so the sum of digit * that falls short of the true
// quotient by less than 2^52 / 2^64. Its whole part is right unless its fraction is that near to 1.
class WordCombination {
  public:
    WordCombination(u64 modulus, const u64* weights, size_t count)
        : modulus_(modulus), divisor_(modulus), weights_(), shares_() {
        for (size_t j = 0; j < count; ++j) {
            weights_[j] = weights[j], shares_[j] = divisor_.fraction(weights[j], 64);
        }
    }

    template <size_t count>
    void apply(Digits& digits, size_t size, u64* out) const {
        for (size_t i = 0; i < size; ++i) {
            const auto sum = [&](const u64* factors) {
                u128 total = 0;
                for (size_t j = 0; j < count; ++j) total += u128(digits[j][i]) * factors[j];
                return total;
            };
            const u128 quotient = sum(shares_);
            if (__builtin_expect(~u64(quotient) >> 52 != 0, 1)) {
                u64 lower = 0;
                for (size_t j = 0; j < count; ++j) lower += digits[j][i] * weights_[j];
                out[i] = lower - high(quotient) * modulus_;
            } else {  // the sum is below 2^52 * modulus, so one division is enough
                out[i] = divisor_.remainder(high(sum(weights_)), u64(sum(weights_)));
            }
        }
    }

  private:
    u64 modulus_;
    Divisor divisor_;
    u64 weights_[unrolled_primes], shares_[unrolled_primes];
};

// Each number, taken in [0, P), modulo `modulus`. `out` may be one of the residue arrays.
template <class Lanes>
void crt_modulo(Crew& crew, const Residues& residues, u64 modulus, u64* out) {
    const Divisor divisor(modulus);
    u64 weights[unrolled_primes] = {divisor.remainder(0, 1)};
    for (size_t j = 1; j < residues.primes; ++j) {
        weights[j] = divisor.multiply(weights[j - 1], residues.prime[j - 1]);
    }
    const auto run = [&](const auto combination) {
        share_tiles_of_digits<Lanes>(
            crew, residues, [&](auto primes, Digits& digits, size_t at, size_t size) {
                u64 last[crt_tile];
                combination.template apply<primes>(digits, size, size < crt_tile ? last : out + at);
                if (size < crt_tile) __builtin_memcpy(out + at, last, size * sizeof(u64));
            });
    };
    if (modulus - 1 < (u64(1) << 50) - 1) {
        run(Combination<Lanes>(modulus, weights, residues.primes));
    } else {
        run(WordCombination(modulus, weights, residues.primes));
    }
}

// Each number, taken in (-P/2, P/2), in two's complement: `words` is 1 or the number of primes.
//
// The digits of (P - 1) / 2 are (p - 1) / 2, so the highest digit that differs from that gives the
// sign. A negative number is -1 minus the number whose digits are p - 1 - digit.
template <class Lanes>
void crt_signed(Crew& crew, const Residues& residues, size_t words, u64* out) {
    const auto finish = [&](auto count, Digits& digits, size_t at, size_t size) {
        constexpr int primes = count;
        u64 prime[primes];
        for (int j = 0; j < primes; ++j) prime[j] = residues.prime[j];
        const auto convert = [&](size_t stride) __attribute__((always_inline)) {
            for (size_t i = 0; i < size; ++i) {
                bool negative = false;
                for (int j = 0; j < primes; ++j) negative = digits[j][i] + negative > prime[j] / 2;
                const u64 flip = -u64(negative);
                const auto value = assemble<primes>(
                    prime, [&](int j) { return (digits[j][i] ^ flip) + (prime[j] & flip); });
                for (size_t w = 0; w < stride; ++w)
                    out[(at + i) * stride + w] = value.word[w] ^ flip;
            }
        };
        words == 1 ? convert(1) : convert(primes);
    };
    share_tiles_of_digits<Lanes>(crew, residues, finish);
}

}  // namespace
}  // namespace ntt
