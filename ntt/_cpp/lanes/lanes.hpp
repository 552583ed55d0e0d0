// The contract of a lane type: arithmetic modulo p on a vector of `width` residues.
//
// Values are reduced lazily. Each type defines two intervals, *tight* inside *loose*. For integer
// lanes they are [0, 2p) and [0, 4p) (Harvey, 2014), so 4p has to fit in a lane.
//
//   add(x, y), subtract(x, y)  tight, tight -> loose
//   shrink(x)                  loose -> tight
//   times(x, factor)           loose -> tight. Also takes any x below 2^32 and, in lanes for wide
//                              primes, below 2^50.
//   root(w), broadcast(root)   prepare a w in [0, p) as a table entry, and an entry as a factor
//   leaf(wrapped, a, b)        tight -> tight: a * b / 2^leaf_shift modulo x^width - w, for
//                              polynomials a and b, given wrapped = w * a. Needs an odd p.
//   product(a, b)              tight -> tight: a * b / 2^leaf_shift, lane by lane
//   load(words)                `width` words below p -> loose, or below 2^50 -> ready for times
//   split(words, flip)         the lower and upper 32 bits of each word ^ flip, ready for times
//   store(words, x)            tight -> `width` words in [0, p)
//   within(word, k)            whether a word is in the tight (k = 1) or loose (k = 2) interval
//
// A `roomy` type lets three tight values add up to a loose one, and `shrink` and `times` take a
// sum of four. The transform then leaves out most reductions.
//
// An engine's header also has a `WordVector` of unsigned words with the usual operators, and
// `multiply_halves`, which multiplies the lower 32 bits of each pair of them.
#pragma once

#include "../kernels/scalar.hpp"

namespace ntt {
namespace {

// A fixed multiplier w with its share of the modulus, w / p, which turns the quotient of x * w by
// p into one more product (Shoup). In integers, with q = floor(x * floor(w * 2^k / p) / 2^k) and
// x < 2^k, q falls short of x * w / p by less than 2, so x * w - q * p lies in [0, 2p).
template <class T>
struct Multiplier {
    T value, quotient;
};

template <class Vector>
struct Halves {
    Vector lower, upper;
};

// What the lazy integer lanes share. Quotients and Montgomery's radix have `bits` bits.
template <class WordType, int bits>
struct LazyIntegers {
    using Word = WordType;
    using Root = Multiplier<Word>;
    static constexpr bool roomy = false;
    static constexpr int leaf_shift = bits;

    u64 prime;
    Divisor divisor;

    explicit LazyIntegers(u64 p) : prime(p), divisor(p) {}
    Root root(u64 w) const { return {Word(w), Word(divisor.fraction(w, bits))}; }
    bool within(Word x, u64 k) const { return x < 2 * k * prime; }
};

}  // namespace
}  // namespace ntt
