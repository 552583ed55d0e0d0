// The kernels of crt.hpp and carry.hpp for any number of primes, in plain scalar loops.
#pragma once

#include "../runtime/arena.hpp"
#include "../runtime/crew.hpp"
#include "scalar.hpp"

namespace ntt {
namespace {

// Each of these has a word for every prime. The numbers are natural, lowest word first.
struct Workspace {
    u64* digits;   // in the mixed radix
    u64* number;   // for `assemble_digits`
    u64* running;  // zero at first, and then left to the visitor
};

// Calls visit(i, a workspace with the digits of number i), in order and on this thread.
template <class Visit>
void for_each_number(Crew& crew, const Residues& residues, Visit visit) {
    const size_t primes = residues.primes;
    const Scratch scratch(primes * (3 * sizeof(u64) + sizeof(Divisor)));
    if (!scratch.data) return crew.starve();
    u64* const digits = static_cast<u64*>(scratch.data);
    const Workspace space = {digits, digits + primes, digits + 2 * primes};
    Divisor* const divisors = reinterpret_cast<Divisor*>(digits + 3 * primes);
    for (size_t j = 0; j < primes; ++j) {
        divisors[j] = Divisor(residues.prime[j]), space.running[j] = 0;
    }
    share_range(crew, residues.count, 64, [&](size_t i, size_t end, size_t) {
        for (; i < end; ++i) {
            const u64* weight = residues.weights;
            for (size_t j = 0; j < primes; ++j) {
                digits[j] = residues.values[j][i];
                u64 sum = 0;
                for (size_t k = 0; k <= j; ++k) {
                    const u64 term = divisors[j].multiply(digits[k], *weight++);
                    sum = add_modulo(sum, term, residues.prime[j]);
                }
                digits[j] = sum;
            }
            visit(i, space);
        }
    });
}

// The number with these digits, by Horner's rule. It is below 2^(50 * primes), so a word for each
// prime holds it, and its sign.
inline void assemble_digits(const Residues& residues, Workspace space) {
    for (size_t w = 0; w < residues.primes; ++w) space.number[w] = 0;
    for (size_t j = residues.primes; j-- > 0;) {
        u64 carry = space.digits[j];
        for (size_t w = 0; w < residues.primes; ++w) {
            const u128 product = u128(space.number[w]) * residues.prime[j] + carry;
            space.number[w] = u64(product), carry = high(product);
        }
    }
}

inline void many_primes_modulo(Crew& crew, const Residues& residues, u64 modulus, u64* out) {
    const Divisor divisor(modulus);
    for_each_number(crew, residues, [&](size_t i, Workspace space) {
        u64 rest = 0;
        for (size_t j = residues.primes; j-- > 0;) {
            // A digit is below its prime, so this is below modulus * 2^50: one division is enough.
            const u128 sum = u128(rest) * residues.prime[j] + space.digits[j];
            rest = divisor.remainder(high(sum), u64(sum));
        }
        out[i] = rest;
    });
}

// crt_signed in crt.hpp explains the sign.
inline void many_primes_signed(Crew& crew, const Residues& residues, size_t words, u64* out) {
    for_each_number(crew, residues, [&](size_t i, Workspace space) {
        bool negative = false;
        for (size_t j = 0; j < residues.primes; ++j) {
            negative = space.digits[j] + negative > residues.prime[j] / 2;
        }
        for (size_t j = 0; negative && j < residues.primes; ++j) {
            space.digits[j] = residues.prime[j] - 1 - space.digits[j];
        }
        assemble_digits(residues, space);
        for (size_t w = 0; w < words; ++w) {
            out[i * words + w] = negative ? ~space.number[w] : space.number[w];
        }
    });
}

// As `Carries` in carry.hpp, but the addend has a step of its own. Its carry is then at most the
// largest addend, even in base 2.
inline void many_primes_carry(Crew& crew, const Residues& residues, const u64* addend, u64 base,
                              u64* out) {
    const Divisor divisor(base);
    const auto next_digit = [&](u128 sum, u64& carry) {
        u64 digit = high(sum += carry);
        carry = divisor.divide(digit, u64(sum));
        return digit;
    };
    u64 last_carry = 0;
    for_each_number(crew, residues, [&](size_t i, Workspace space) {
        u64 x = 0;
        for (size_t j = residues.primes; j-- > 0;) {
            x = next_digit(u128(x) * residues.prime[j] + space.digits[j], space.running[j]);
        }
        out[i] = next_digit(u128(x) + (addend ? addend[i] : 0), last_carry);
    });
}

}  // namespace
}  // namespace ntt
