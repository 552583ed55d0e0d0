// The lane type for p < 2^50 on AVX-512 with IFMA. The contract is in lanes.hpp.
#pragma once

#include "registers512.hpp"

namespace ntt {
namespace {

// Eight residues. IFMA multiplies the low 52 bits of each lane, which hold 4p.
struct IfmaLanes : LazyIntegers<u64, 52> {
    using Vector = WordVector;
    using Factor = Multiplier<Vector>;
    static constexpr size_t width = 8;
    static constexpr int together = 4;

    // A sum of products is upper * 2^52 + lower.
    struct Sum {
        Vector upper, lower;
    };

    Vector p, twice_p, minus_p, p_inverse;

    explicit IfmaLanes(u64 prime)
        : LazyIntegers(prime),
          p(repeat(prime)),
          twice_p(repeat(2 * prime)),
          minus_p(repeat(-prime)),
          p_inverse(repeat(word_inverse(prime))) {}

    static Vector repeat(u64 x) { return Vector{} + x; }
    static Vector lower(Vector x, Vector y, Vector sum = Vector{}) {
        return Vector(_mm512_madd52lo_epu64(__m512i(sum), __m512i(x), __m512i(y)));
    }
    static Vector upper(Vector x, Vector y, Vector sum = Vector{}) {
        return Vector(_mm512_madd52hi_epu64(__m512i(sum), __m512i(x), __m512i(y)));
    }
    static Vector below(Vector x, Vector m) {
        return Vector(_mm512_min_epu64(__m512i(x), __m512i(x - m)));
    }

    Factor broadcast(Root w) const { return {repeat(w.value), repeat(w.quotient)}; }
    Vector add(Vector x, Vector y) const { return x + y; }
    Vector subtract(Vector x, Vector y) const { return x + twice_p - y; }
    Vector shrink(Vector x) const { return below(x, twice_p); }

    Vector times(Vector x, Factor w) const {
        return lower(upper(x, w.quotient), minus_p, lower(x, w.value)) & ((u64(1) << 52) - 1);
    }

    // The upper part of the multiple of p that has the same lower 52 bits (Montgomery).
    Vector multiple(Vector x) const { return upper(lower(x, p_inverse), p); }

    // Both upper parts are below p.
    Vector product(Vector a, Vector b) const { return upper(a, b, p) - multiple(lower(a, b)); }

    // Eight products of a value below 2p and one below p, over 2^52, sum to less than 4p.
    Leaf<Vector> leaf(Vector wrapped, Vector a, Vector b) const {
        return {wrapped, a, below(b, p)};
    }
    NTT_INLINE Sum sum_of_products(const Leaf<Vector>& leaf) const {
        Vector uppers = {}, lowers = {};
        unroll<width>([&](auto j) {
            const Vector a = shifted<j * sizeof(Word)>(leaf), b = repeat(leaf.term_of_b<Word>(j));
            uppers = upper(a, b, uppers), lowers = lower(a, b, lowers);
        });
        return {uppers, lowers};
    }
    Vector total(Sum sum) const {
        return shrink(subtract(shrink(sum.upper + (sum.lower >> 52)), multiple(sum.lower)));
    }

    Halves<Vector> split(const u64* words, u64 flip) const {
        const Vector x = load(words) ^ flip;
        return {x & 0xffffffff, x >> 32};
    }
    Vector load(const u64* words) const { return read_vector<Vector>(words); }
    void store(u64* words, Vector x) const { write_vector(words, below(x, p)); }
};

}  // namespace
}  // namespace ntt
