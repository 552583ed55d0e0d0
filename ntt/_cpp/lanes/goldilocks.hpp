// The lane type for p = 2^64 - 2^32 + 1, on any vectors of words. The contract is in lanes.hpp.
//
// It has what `evaluate` needs, and shares its tables of roots with `FullLanes`.
#pragma once

#include "full.hpp"

namespace ntt {
namespace {

// Tight and loose are both [0, p).
struct GoldilocksLanes {
    using Word = u64;
    using Vector = WordVector;
    using Root = FullLanes::Root;
    using Factor = Vector;  // w * 2^64 modulo p
    static constexpr size_t width = sizeof(Vector) / sizeof(u64);
    static constexpr int together = 1;
    static constexpr bool roomy = false;
    static constexpr int leaf_shift = 64;
    static constexpr u64 prime = 0xffffffff00000001;

    FullLanes scalar;

    explicit GoldilocksLanes(u64) : scalar(prime) {}

    Root root(u64 w) const { return scalar.root(w); }
    bool within(Word x, u64) const { return x < prime; }

    static Factor broadcast(Root w) { return Vector{} + w.value; }
    static Vector add(Vector x, Vector y) { return subtract(x, prime - y); }
    static Vector subtract(Vector x, Vector y) { return x < y ? x - y + prime : x - y; }
    static Vector shrink(Vector x) { return x; }
    static NTT_INLINE Vector times(Vector x, Factor w) { return product(x, w); }

    // With h = 2^32, h^2 = h - 1 and h^3 = -1. So upper * h^2 + second * h + first, over h^2, is
    // (upper + second) - (first + second) * h. Both parts are below p: upper <= (h - 1)^2, and
    // where first + second carries into h^2 = h - 1, the rest of it is at most h - 2.
    static NTT_INLINE Vector product(Vector a, Vector b) {
        constexpr u64 half = 0xffffffff;
        // A product of halves leaves room to add one more half.
        const Vector lowest = multiply_halves(a, b);
        const Vector middle = multiply_halves(a >> 32, b) + (lowest >> 32);
        const Vector crossed = multiply_halves(a, b >> 32) + (middle & half);
        const Vector upper = multiply_halves(a >> 32, b >> 32) + (middle >> 32) + (crossed >> 32);
        const Vector first = lowest & half, second = crossed & half;
        const Vector sum = first + second, carry = sum >> 32;
        return subtract(upper + second, ((sum + carry) << 32) - carry);
    }

    static Vector load(const u64* words) { return read_vector<Vector>(words); }
    static void store(u64* words, Vector x) { write_vector(words, x); }
};

}  // namespace
}  // namespace ntt
