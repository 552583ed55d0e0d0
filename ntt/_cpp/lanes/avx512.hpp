// Lane types for AVX-512 with IFMA. The contract is in lanes.hpp.
#pragma once

#include "intrinsics.hpp"
#include "lanes.hpp"

namespace ntt {
namespace {

using WordVector = u64 __attribute__((vector_size(64)));
inline WordVector multiply_halves(WordVector x, WordVector y) {
    return WordVector(_mm512_mul_epu32(Integers512(x), Integers512(y)));
}

// Sixteen residues modulo p < 2^30.
struct NarrowLanes : LazyIntegers<u32, 32> {
    using Vector = Integers512;
    using Factor = Multiplier<Vector>;
    static constexpr size_t width = 16;

    Vector p, twice_p, p_inverse;

    explicit NarrowLanes(u64 prime)
        : LazyIntegers(prime),
          p(repeat(prime)),
          twice_p(repeat(2 * prime)),
          p_inverse(repeat(word_inverse(prime))) {}

    static Vector repeat(u64 x) { return _mm512_set1_epi32(int(x)); }
    static Vector odd_lanes(Vector x) { return _mm512_shuffle_epi32(x, _MM_PERM_DDBB); }
    // The upper halves of the 64-bit products of the even and of the odd lanes.
    static Vector uppers(Vector even, Vector odd) {
        return _mm512_mask_shuffle_epi32(odd, 0x5555, even, _MM_PERM_DDBB);
    }
    static Vector below(Vector x, Vector m) { return _mm512_min_epu32(x, _mm512_sub_epi32(x, m)); }

    Factor broadcast(Root w) const { return {repeat(w.value), repeat(w.quotient)}; }
    Vector add(Vector x, Vector y) const { return _mm512_add_epi32(x, y); }
    Vector subtract(Vector x, Vector y) const { return _mm512_sub_epi32(add(x, twice_p), y); }
    Vector shrink(Vector x) const { return below(x, twice_p); }

    Vector times(Vector x, Factor w) const {
        const Vector q =
            uppers(_mm512_mul_epu32(x, w.quotient), _mm512_mul_epu32(odd_lanes(x), w.quotient));
        return _mm512_sub_epi32(_mm512_mullo_epi32(x, w.value), _mm512_mullo_epi32(q, p));
    }

    // The upper halves of the multiples of p that have the same lower halves (Montgomery).
    Vector multiples(Vector even, Vector odd) const {
        const auto multiple = [&](Vector sum) {
            return _mm512_mul_epu32(_mm512_mul_epu32(sum, p_inverse), p);
        };
        return uppers(multiple(even), multiple(odd));
    }

    // Both upper halves are below p.
    Vector product(Vector a, Vector b) const {
        const Vector even = _mm512_mul_epu32(a, b);
        const Vector odd = _mm512_mul_epu32(odd_lanes(a), odd_lanes(b));
        return _mm512_sub_epi32(add(uppers(even, odd), p), multiples(even, odd));
    }

    // Sixteen products of values below p sum to less than 2^64, with an upper half below 4p.
    NTT_INLINE Vector leaf(Vector wrapped, Vector a, Vector b) const {
        wrapped = below(wrapped, p), a = below(a, p);
        alignas(64) u32 terms[width];
        _mm512_store_si512(terms, below(b, p));
        keep_in_memory(terms);
        // The odd lanes of x^j * a are the even lanes of x^(j-1) * a.
        Vector even = {}, odd = {}, previous = odd_lanes(a);
        unroll<width>([&](auto j) {
            const Vector shifted = j ? _mm512_alignr_epi32(a, wrapped, (16 - j) % 16) : a;
            even = _mm512_add_epi64(even, _mm512_mul_epu32(shifted, repeat(terms[j])));
            odd = _mm512_add_epi64(odd, _mm512_mul_epu32(previous, repeat(terms[j])));
            previous = shifted;
        });
        return shrink(subtract(shrink(uppers(even, odd)), multiples(even, odd)));
    }

    Halves<Vector> split(const u64* words, u64 flip) const {
        const Vector first = _mm512_loadu_si512(words), second = _mm512_loadu_si512(words + 8);
        const Vector even =
            _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
        return {
            _mm512_permutex2var_epi32(first, even, second),
            _mm512_permutex2var_epi32(first, add(even, repeat(1)), second) ^ repeat(flip >> 32)};
    }
    Vector load(const u64* words) const { return split(words, 0).lower; }
    void store(u64* words, Vector x) const {
        x = below(x, p);
        _mm512_storeu_si512(words, _mm512_cvtepu32_epi64(_mm512_castsi512_si256(x)));
        _mm512_storeu_si512(words + 8, _mm512_cvtepu32_epi64(_mm512_extracti64x4_epi64(x, 1)));
    }
};

// Eight residues modulo p < 2^50. IFMA multiplies the low 52 bits of each lane, which hold 4p.
struct WideLanes : LazyIntegers<u64, 52> {
    using Vector = Integers512;
    using Factor = Multiplier<Vector>;
    static constexpr size_t width = 8;

    Vector p, twice_p, minus_p, p_inverse;

    explicit WideLanes(u64 prime)
        : LazyIntegers(prime),
          p(repeat(prime)),
          twice_p(repeat(2 * prime)),
          minus_p(repeat(-prime)),
          p_inverse(repeat(word_inverse(prime))) {}

    static Vector repeat(u64 x) { return _mm512_set1_epi64(i64(x)); }
    static Vector lower(Vector x, Vector y, Vector sum = Vector{}) {
        return _mm512_madd52lo_epu64(sum, x, y);
    }
    static Vector upper(Vector x, Vector y, Vector sum = Vector{}) {
        return _mm512_madd52hi_epu64(sum, x, y);
    }
    static Vector below(Vector x, Vector m) { return _mm512_min_epu64(x, _mm512_sub_epi64(x, m)); }

    Factor broadcast(Root w) const { return {repeat(w.value), repeat(w.quotient)}; }
    Vector add(Vector x, Vector y) const { return _mm512_add_epi64(x, y); }
    Vector subtract(Vector x, Vector y) const { return _mm512_sub_epi64(add(x, twice_p), y); }
    Vector shrink(Vector x) const { return below(x, twice_p); }

    Vector times(Vector x, Factor w) const {
        return lower(upper(x, w.quotient), minus_p, lower(x, w.value)) & repeat((1ull << 52) - 1);
    }

    // Both upper halves are below p.
    Vector product(Vector a, Vector b) const {
        return shrink(subtract(upper(a, b), upper(lower(lower(a, b), p_inverse), p)));
    }

    // Eight products of a value below 2p and one below p, over 2^52, sum to less than 4p.
    NTT_INLINE Vector leaf(Vector wrapped, Vector a, Vector b) const {
        alignas(64) u64 terms[width];
        _mm512_store_si512(terms, below(b, p));
        keep_in_memory(terms);
        Vector lowers = {}, uppers = {};
        unroll<width>([&](auto j) {
            const Vector shifted = j ? _mm512_alignr_epi64(a, wrapped, (8 - j) % 8) : a;
            lowers = lower(shifted, repeat(terms[j]), lowers);
            uppers = upper(shifted, repeat(terms[j]), uppers);
        });
        uppers = add(uppers, _mm512_srli_epi64(lowers, 52));
        return shrink(subtract(shrink(uppers), upper(lower(lowers, p_inverse), p)));
    }

    Halves<Vector> split(const u64* words, u64 flip) const {
        const Vector x = load(words) ^ repeat(flip);
        return {x & repeat(0xffffffff), _mm512_srli_epi64(x, 32)};
    }
    Vector load(const u64* words) const { return _mm512_loadu_si512(words); }
    void store(u64* words, Vector x) const { _mm512_storeu_si512(words, below(x, p)); }
};

}  // namespace
}  // namespace ntt
