// From the coefficients of a product to the digits of a number.
#pragma once

#include "../runtime/arena.hpp"
#include "crt.hpp"

namespace ntt {
namespace {

constexpr u64 no_addend[crt_tile] = {};

// Each of these returns the lowest digit of a number of two words, and leaves the rest in `carry`,
// which has to hold it.
struct WordBase {
    NTT_INLINE bool exceeds_primes() const { return true; }
    NTT_INLINE u64 digit(u64 upper, u64 lower, u64& carry) const { return carry = upper, lower; }
};

struct BinaryBase {
    int bits;  // 1 to 63

    NTT_INLINE bool exceeds_primes() const { return bits >= 50; }
    NTT_INLINE u64 digit(u64 upper, u64 lower, u64& carry) const {
        carry = upper << (64 - bits) | lower >> bits;
        return lower & ((u64(1) << bits) - 1);
    }
};

struct AnyBase {
    u64 base;
    Divisor divisor;

    NTT_INLINE bool exceeds_primes() const { return base >> 50; }
    NTT_INLINE u64 digit(u64 upper, u64 lower, u64& carry) const {
        carry = divisor.divide(upper, lower);
        return upper;
    }
};

// If Dj is the long number with the digits dj of all coefficients, the result is
// D0 + p0 * (D1 + p1 * D2) + addend. Each of those steps runs along with a carry of its own.
//
// A step takes the next digit x < base of the step before, and cuts x * p + d + carry. So a carry
// stays at most 2p. The last step also takes an addend below 2^64. From base 3 up, its carry then
// stays below 2p + 2^63, which fits a word.
template <int primes>
struct alignas(64) Carries {  // threads do not share a line of the cache
    u64 carry[primes];

    // The next digit of the result, where digit(j) is dj.
    template <class Base, class Digit>
    NTT_INLINE u64 next(const Base& base, const u64* prime, Digit digit, u64 addend) {
        u64 x = 0;
        unroll<primes>([&](auto step) NTT_INLINE_LAMBDA {
            constexpr int j = primes - 1 - step;
            if (step == 0 && j > 0 && base.exceeds_primes()) return void(x = digit(j));
            u64 upper = carry[j], lower = multiply_add(x, prime[j], digit(j), upper);
            if (j == 0) upper += add_wraps(lower, addend, lower);
            x = base.digit(upper, lower, carry[j]);
        });
        return x;
    }

    bool are_zero() const {
        u64 bits = 0;
        for (u64 word : carry) bits |= word;
        return bits == 0;
    }
};

template <class Lanes, int primes, class Base>
void carry_in_base(Crew& crew, const Residues& residues, const u64* addend, Base base, u64* out) {
    const size_t count = residues.count;
    const Scratch scratch(divide_up(count, crt_task) * sizeof(Carries<primes>));
    if (!scratch.data) return crew.starve();
    Carries<primes>* const of_task = static_cast<Carries<primes>*>(scratch.data);
    for_each_tile<Lanes>(crew, residues, [&](Digits& digits, size_t at, size_t size) {
        // Copies, which stores cannot alias, stay in registers.
        const Base local = base;
        Carries<primes> carries = at % crt_task ? of_task[at / crt_task] : Carries<primes>();
        u64 prime[primes], *const target = out + at;
        const u64 *rows[primes], *const extra = addend ? addend + at : no_addend;
        for (int j = 0; j < primes; ++j) prime[j] = residues.prime[j], rows[j] = digits[j];
        for (size_t i = 0; i < size; ++i) {
            target[i] = carries.next(local, prime, [&](int j) { return rows[j][i]; }, extra[i]);
        }
        of_task[at / crt_task] = carries;
    });
    if (crew.stopped()) return;
    // Every task began with no carry. Let each one's carries run on until they die out.
    for (size_t end = crt_task; end < count; end += crt_task) {
        Carries<primes>& carries = of_task[end / crt_task - 1];
        for (size_t i = end; i < count && !carries.are_zero(); ++i) {
            out[i] = carries.next(base, residues.prime, [](int) { return u64(0); }, out[i]);
        }
    }
}

// As ntt_crt_carry.
template <class Lanes>
void crt_carry(Crew& crew, const Residues& residues, const u64* addend, u64 base, u64* out) {
    with_constant(residues.primes, [&](auto primes) {
        const auto run = [&](auto kind) {
            carry_in_base<Lanes, primes>(crew, residues, addend, kind, out);
        };
        if (base == 0)
            run(WordBase());
        else if ((base & (base - 1)) == 0)
            run(BinaryBase{floor_log2(base)});
        else
            run(AnyBase{base, Divisor(base)});
    });
}

}  // namespace
}  // namespace ntt
