// The lane type for p < 2^30 in the halves of words. The contract is in lanes.hpp.
//
// It serves vectors of any size. Include their registers*.hpp first.
#pragma once

#include "lanes.hpp"

namespace ntt {
namespace {

struct NarrowLanes : LazyIntegers<u32, 32> {
    using Vector = HalfVector;
    using Factor = Multiplier<Vector>;
    static constexpr size_t width = sizeof(Vector) / sizeof(Word);
    static constexpr int together = 4;

    // Whole products take a word each: those of the even lanes, and those of the odd lanes.
    struct Sum {
        WordVector even, odd;
    };

    Vector p, twice_p, p_inverse;

    explicit NarrowLanes(u64 prime)
        : LazyIntegers(prime),
          p(repeat(prime)),
          twice_p(repeat(2 * prime)),
          p_inverse(repeat(word_inverse(prime))) {}

    static Vector repeat(u64 x) { return Vector{} + u32(x); }
    static Vector below(Vector x, Vector m) { return minimum(x, x - m); }
    static WordVector even_products(Vector x, Vector y) {
        return multiply_halves(WordVector(x), WordVector(y));
    }
    static Vector odd_lanes(Vector x) { return Vector(upper_halves(WordVector(x))); }

    Factor broadcast(Root w) const { return {repeat(w.value), repeat(w.quotient)}; }
    Vector add(Vector x, Vector y) const { return x + y; }
    Vector subtract(Vector x, Vector y) const { return x + twice_p - y; }
    Vector shrink(Vector x) const { return below(x, twice_p); }

    Vector times(Vector x, Factor w) const {
        const Vector q =
            uppers_in_turn(even_products(x, w.quotient), even_products(odd_lanes(x), w.quotient));
        return x * w.value - q * p;
    }

    // The upper halves of the multiples of p that have the same lower halves (Montgomery).
    Vector multiples(Sum sum) const {
        const auto multiple = [&](WordVector x) {
            return multiply_halves(multiply_halves(x, WordVector(p_inverse)), WordVector(p));
        };
        return uppers_in_turn(multiple(sum.even), multiple(sum.odd));
    }

    // Both upper halves are below p.
    Vector product(Vector a, Vector b) const {
        const Sum sum = {even_products(a, b), even_products(odd_lanes(a), odd_lanes(b))};
        return uppers_in_turn(sum.even, sum.odd) + p - multiples(sum);
    }

    // A sum stays below 16 * p^2 < 2^64, with an upper half below 4p. That allows for 16 products
    // of values below p, or for 8 where one factor is below 2p.
    Leaf<Vector> leaf(Vector wrapped, Vector a, Vector b) const {
        if (width > 8) wrapped = below(wrapped, p), a = below(a, p);
        return {wrapped, a, below(b, p)};
    }
    NTT_INLINE Sum sum_of_products(const Leaf<Vector>& leaf) const {
        // The odd lanes of x^j * a are the even lanes of x^(j-1) * a.
        WordVector even = {}, odd = {};
        Vector previous = odd_lanes(leaf.a);
        unroll<width>([&](auto j) {
            const Vector a = shifted<j * sizeof(Word)>(leaf), b = repeat(leaf.term_of_b<Word>(j));
            even += even_products(a, b), odd += even_products(previous, b);
            previous = a;
        });
        return {even, odd};
    }
    Vector total(Sum sum) const {
        return shrink(subtract(shrink(uppers_in_turn(sum.even, sum.odd)), multiples(sum)));
    }

    Halves<Vector> split(const u64* words, u64 flip) const {
        const auto [lower, upper] = halves_in_order(read_vector<WordVector>(words),
                                                    read_vector<WordVector>(words + width / 2));
        return {lower, upper ^ u32(flip >> 32)};
    }
    Vector load(const u64* words) const { return split(words, 0).lower; }
    void store(u64* words, Vector x) const {
        const auto [lower, upper] = widened(below(x, p));
        write_vector(words, lower), write_vector(words + width / 2, upper);
    }
};

}  // namespace
}  // namespace ntt
