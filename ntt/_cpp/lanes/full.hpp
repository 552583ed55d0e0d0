// The lane type for odd primes of up to 64 bits. The contract is in lanes.hpp.
#pragma once

#include "lanes.hpp"

namespace ntt {
namespace {

// One residue. A word has no room to spare, so tight and loose are both [0, p).
struct FullLanes {
    using Word = u64;
    using Vector = u64;
    using Root = Multiplier<u64>;  // w * 2^64 modulo p, and that over p modulo 2^64 (Montgomery)
    using Factor = Root;
    using Sum = u64;
    static constexpr size_t width = 1;
    static constexpr int together = 1;
    static constexpr bool roomy = false;
    static constexpr int leaf_shift = 64;

    u64 prime, p_inverse;
    Divisor divisor;

    explicit FullLanes(u64 p) : prime(p), p_inverse(word_inverse(p)), divisor(p) {}

    Factor prepare(u64 x) const { return {x, x * p_inverse}; }
    Root root(u64 w) const { return prepare(divisor.remainder(w, 0)); }
    bool within(Word x, u64) const { return x < prime; }

    Factor broadcast(Root w) const { return w; }
    Vector add(Vector x, Vector y) const { return subtract(x, prime - y); }
    Vector subtract(Vector x, Vector y) const { return x - y + (prime & -u64(x < y)); }
    Vector shrink(Vector x) const { return x; }
    // Both products have the same lower word, and an upper word below p.
    Vector times(Vector x, Factor w) const {
        return subtract(high(u128(x) * w.value), high(u128(x * w.quotient) * prime));
    }
    Vector product(Vector a, Vector b) const { return times(a, prepare(b)); }

    Leaf<Vector> leaf(Vector, Vector a, Vector b) const { return {0, a, b}; }
    Sum sum_of_products(const Leaf<Vector>& leaf) const { return product(leaf.a, leaf.b); }
    Vector total(Sum sum) const { return sum; }

    Halves<Vector> split(const u64* words, u64 flip) const {
        return {u32(*words), (*words ^ flip) >> 32};
    }
    Vector load(const u64* words) const { return *words; }
    void store(u64* words, Vector x) const { *words = x; }
};

}  // namespace
}  // namespace ntt
