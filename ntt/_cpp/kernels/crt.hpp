// Garner's form of the Chinese remainder theorem: residues to mixed-radix digits to numbers.
//
// It serves up to four primes. multiword/primes.hpp has the form for more.
#pragma once

#include "../runtime/crew.hpp"
#include "combination.hpp"

namespace ntt {
namespace {

constexpr size_t crt_task = 1 << 14;  // numbers that a thread takes at a time

// Finds the digits of one tile of numbers after another.
template <class Lanes>
class Garner {
  public:
    NTT_SHARED explicit Garner(const Residues& residues) : residues_(residues) {
        for (size_t j = 1; j < residues.primes; ++j) {
            const u64* const weights = residues.weights + j * (j + 1) / 2;
            steps_[j] = Combination<Lanes>(residues.prime[j], weights, j + 1);
        }
    }

    NTT_SHARED Digits& digits(size_t first, size_t size) {
        for (size_t j = 0; j < residues_.primes; ++j) {
            digits_[j] = residues_.values[j] + first;
            prefetch(digits_[j], 2 * crt_tile, crt_tile);
            if (size < crt_tile) {  // whole vectors are read, so the last tile is padded
                std::memset(tile_[j], 0, sizeof tile_[j]);
                std::memcpy(tile_[j], digits_[j], size * sizeof(u64));
                digits_[j] = tile_[j];
            }
            if (j > 0) steps_[j].apply(digits_, size, tile_[j]), digits_[j] = tile_[j];
        }
        return digits_;
    }

  private:
    const Residues& residues_;
    const u64* digits_[most_crt_primes] = {};
    Combination<Lanes> steps_[most_crt_primes];
    alignas(64) u64 tile_[most_crt_primes][crt_tile];
};

// Calls finish(digits, index of the first number, how many) for all tiles. One thread takes those
// of a task, in order.
template <class Lanes, class Finish>
void for_each_tile(Crew& crew, const Residues& residues, Finish finish) {
    crew.hire(residues.count);
    share_range(crew, residues.count, crt_task, [&](size_t first, size_t end, size_t) {
        Garner<Lanes> garner(residues);
        for (; first < end; first += crt_tile) {
            const size_t size = lesser(crt_tile, end - first);
            finish(garner.digits(first, size), first, size);
        }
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

// Each number, taken in [0, P), modulo `modulus`. `out` may be one of the residue arrays.
template <class Lanes>
void crt_modulo(Crew& crew, const Residues& residues, u64 modulus, u64* out) {
    const Divisor divisor(modulus);
    u64 weights[most_crt_primes] = {divisor.remainder(0, 1)};
    for (size_t j = 1; j < residues.primes; ++j) {
        weights[j] = divisor.multiply(weights[j - 1], residues.prime[j - 1]);
    }
    const auto run = [&](const auto combination) {
        for_each_tile<Lanes>(crew, residues, [&](Digits& digits, size_t at, size_t size) {
            u64 last[crt_tile];
            combination.apply(digits, size, size < crt_tile ? last : out + at);
            if (size < crt_tile) std::memcpy(out + at, last, size * sizeof(u64));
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
        const auto convert = [&](size_t stride) NTT_INLINE_LAMBDA {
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
    for_each_tile<Lanes>(crew, residues, [&](Digits& digits, size_t at, size_t size) {
        with_constant(residues.primes, [&](auto count) { finish(count, digits, at, size); });
    });
}

}  // namespace
}  // namespace ntt
