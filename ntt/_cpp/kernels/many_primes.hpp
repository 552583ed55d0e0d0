// The kernels of crt.hpp and carry.hpp for any number of primes, in plain scalar loops.
//
// It uses the standard library, so it is compiled once, and never with the flags of an engine.
#pragma once

#include <vector>

#include "../runtime/crew.hpp"
#include "scalar.hpp"

namespace ntt {
namespace {

using Limbs = std::vector<u64>;  // a natural number, lowest word first

// Calls visit(i, the mixed-radix digits of number i), in order and on this thread.
template <class Visit>
void for_each_number(Crew& crew, const Residues& residues, Visit visit) {
    const std::vector<Divisor> divisors(residues.prime, residues.prime + residues.primes);
    std::vector<u64> digits(residues.primes);
    share_range(crew, residues.count, 64, [&](size_t i, size_t end, size_t) {
        for (; i < end; ++i) {
            const u64* weight = residues.weights;
            for (size_t j = 0; j < residues.primes; ++j) {
                digits[j] = residues.values[j][i];
                u64 sum = 0;
                for (size_t k = 0; k <= j; ++k) {
                    const u64 term = divisors[j].multiply(digits[k], *weight++);
                    sum = add_modulo(sum, term, residues.prime[j]);
                }
                digits[j] = sum;
            }
            visit(i, digits);
        }
    });
}

// The number with these digits, by Horner's rule. It is below 2^(50 * primes), so a word for each
// prime holds it, and its sign.
inline void assemble_digits(const u64* prime, const std::vector<u64>& digits, Limbs& number) {
    for (u64& word : number) word = 0;
    for (size_t j = digits.size(); j-- > 0;) {
        u64 carry = digits[j];
        for (u64& word : number) {
            const u128 product = u128(word) * prime[j] + carry;
            word = u64(product), carry = high(product);
        }
    }
}

inline void many_primes_modulo(Crew& crew, const Residues& residues, u64 modulus, u64* out) {
    const Divisor divisor(modulus);
    for_each_number(crew, residues, [&](size_t i, const std::vector<u64>& digits) {
        u64 rest = 0;
        for (size_t j = digits.size(); j-- > 0;) {
            // A digit is below its prime, so this is below modulus * 2^50: one division is enough.
            const u128 sum = u128(rest) * residues.prime[j] + digits[j];
            rest = divisor.remainder(high(sum), u64(sum));
        }
        out[i] = rest;
    });
}

// crt_signed in crt.hpp explains the sign.
inline void many_primes_signed(Crew& crew, const Residues& residues, size_t words, u64* out) {
    Limbs number(residues.primes);
    for_each_number(crew, residues, [&](size_t i, std::vector<u64>& digits) {
        bool negative = false;
        for (size_t j = 0; j < digits.size(); ++j) {
            negative = digits[j] + negative > residues.prime[j] / 2;
        }
        for (size_t j = 0; negative && j < digits.size(); ++j) {
            digits[j] = residues.prime[j] - 1 - digits[j];
        }
        assemble_digits(residues.prime, digits, number);
        for (size_t w = 0; w < words; ++w) out[i * words + w] = negative ? ~number[w] : number[w];
    });
}

// A carry is at most the largest number plus addend, since base >= 2. From two primes up, a word
// for each holds twice that.
inline void many_primes_carry(Crew& crew, const Residues& residues, const u64* addend, u64 base,
                              u64* out) {
    const Divisor divisor(base);
    Limbs number(residues.primes), running(residues.primes);
    for_each_number(crew, residues, [&](size_t i, const std::vector<u64>& digits) {
        assemble_digits(residues.prime, digits, number);
        u64 carry = addend ? addend[i] : 0;
        for (size_t w = 0; w < running.size(); ++w) {
            const u128 sum = u128(running[w]) + number[w] + carry;
            running[w] = u64(sum), carry = high(sum);
        }
        u64 rest = 0;
        for (size_t w = running.size(); w-- > 0;) running[w] = divisor.divide(rest, running[w]);
        out[i] = rest;
    });
}

}  // namespace
}  // namespace ntt
