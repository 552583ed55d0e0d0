// Lane types for AVX2 with FMA. The contract is in lanes.hpp.
#pragma once

#include "intrinsics.hpp"
#include "lanes.hpp"

namespace ntt {
namespace {

inline __m256i load_words(const u64* words) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(words));
}
inline void store_words(u64* words, __m256i x) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(words), x);
}

// The 32 bytes that start `bytes` into the concatenation of two vectors.
template <int bytes>
inline __m256i window(__m256i first, __m256i second) {
    const __m256i middle = _mm256_permute2x128_si256(first, second, 0x21);
    if constexpr (bytes == 32) return second;
    if constexpr (bytes == 16) return middle;
    return bytes < 16 ? _mm256_alignr_epi8(middle, first, bytes % 16)
                      : _mm256_alignr_epi8(second, middle, bytes % 16);
}

using WordVector = u64 __attribute__((vector_size(32)));
inline WordVector multiply_halves(WordVector x, WordVector y) {
    return WordVector(_mm256_mul_epu32(Integers256(x), Integers256(y)));
}

// Eight residues modulo p < 2^30.
struct NarrowLanes : LazyIntegers<u32, 32> {
    using Vector = Integers256;
    using Factor = Multiplier<Vector>;
    static constexpr size_t width = 8;

    Vector p, twice_p, p_inverse;

    explicit NarrowLanes(u64 prime)
        : LazyIntegers(prime),
          p(repeat(prime)),
          twice_p(repeat(2 * prime)),
          p_inverse(repeat(word_inverse(prime))) {}

    static Vector repeat(u64 x) { return _mm256_set1_epi32(int(x)); }
    static Vector odd_lanes(Vector x) { return _mm256_shuffle_epi32(x, 0xf5); }
    // The upper halves of the 64-bit products of the even and of the odd lanes.
    static Vector uppers(Vector even, Vector odd) {
        return _mm256_blend_epi32(odd_lanes(even), odd, 0xaa);
    }
    static Vector below(Vector x, Vector m) { return _mm256_min_epu32(x, _mm256_sub_epi32(x, m)); }

    Factor broadcast(Root w) const { return {repeat(w.value), repeat(w.quotient)}; }
    Vector add(Vector x, Vector y) const { return _mm256_add_epi32(x, y); }
    Vector subtract(Vector x, Vector y) const { return _mm256_sub_epi32(add(x, twice_p), y); }
    Vector shrink(Vector x) const { return below(x, twice_p); }

    Vector times(Vector x, Factor w) const {
        const Vector q =
            uppers(_mm256_mul_epu32(x, w.quotient), _mm256_mul_epu32(odd_lanes(x), w.quotient));
        return _mm256_sub_epi32(_mm256_mullo_epi32(x, w.value), _mm256_mullo_epi32(q, p));
    }

    // The upper halves of the multiples of p that have the same lower halves (Montgomery).
    Vector multiples(Vector even, Vector odd) const {
        const auto multiple = [&](Vector sum) {
            return _mm256_mul_epu32(_mm256_mul_epu32(sum, p_inverse), p);
        };
        return uppers(multiple(even), multiple(odd));
    }

    // Both upper halves are below p.
    Vector product(Vector a, Vector b) const {
        const Vector even = _mm256_mul_epu32(a, b);
        const Vector odd = _mm256_mul_epu32(odd_lanes(a), odd_lanes(b));
        return _mm256_sub_epi32(add(uppers(even, odd), p), multiples(even, odd));
    }

    // Eight products of a value below 2p and one below p sum to less than 2^64, with an upper half
    // below 4p.
    NTT_INLINE Vector leaf(Vector wrapped, Vector a, Vector b) const {
        alignas(32) u32 terms[width];
        _mm256_store_si256(reinterpret_cast<Vector*>(terms), below(b, p));
        keep_in_memory(terms);
        // The odd lanes of x^j * a are the even lanes of x^(j-1) * a.
        Vector even = {}, odd = {}, previous = odd_lanes(a);
        unroll<width>([&](auto j) {
            const Vector shifted = window<32 - 4 * j>(wrapped, a);
            even = _mm256_add_epi64(even, _mm256_mul_epu32(shifted, repeat(terms[j])));
            odd = _mm256_add_epi64(odd, _mm256_mul_epu32(previous, repeat(terms[j])));
            previous = shifted;
        });
        return shrink(subtract(shrink(uppers(even, odd)), multiples(even, odd)));
    }

    Halves<Vector> split(const u64* words, u64 flip) const {
        const __m256 first = __m256(load_words(words)), second = __m256(load_words(words + 4));
        const auto in_order = [](__m256 x) { return _mm256_permute4x64_epi64(Vector(x), 0xd8); };
        return {in_order(_mm256_shuffle_ps(first, second, 0x88)),
                in_order(_mm256_shuffle_ps(first, second, 0xdd)) ^ repeat(flip >> 32)};
    }
    Vector load(const u64* words) const { return split(words, 0).lower; }
    void store(u64* words, Vector x) const {
        x = below(x, p);
        store_words(words, _mm256_cvtepu32_epi64(_mm256_castsi256_si128(x)));
        store_words(words + 4, _mm256_cvtepu32_epi64(_mm256_extracti128_si256(x, 1)));
    }
};

// Four residues modulo p < 2^50, as signed whole numbers in doubles. Tight is |x| <= 5p/8, and
// loose three times that. Rounding must be to nearest, which Crew sees to.
struct WideLanes {
    using Word = double;
    using Root = Multiplier<double>;
    using Vector = Doubles256;
    using Factor = Multiplier<Vector>;
    static constexpr size_t width = 4;
    static constexpr bool roomy = true;
    static constexpr int leaf_shift = 0;

    u64 prime;
    Divisor divisor;
    Vector p, reciprocal;

    explicit WideLanes(u64 prime)
        : prime(prime), divisor(prime), p(repeat(double(prime))), reciprocal(repeat(1) / p) {}

    static Vector repeat(double x) { return _mm256_set1_pd(x); }
    // The whole number nearest to x * y, if that is below 2^51: doubles near 1.5 * 2^52 are 1
    // apart.
    static Vector nearest(Vector x, Vector y) {
        return _mm256_fmadd_pd(x, y, repeat(0x1.8p52)) - repeat(0x1.8p52);
    }
    static Vector from_integers(__m256i x) {
        return Vector(x | __m256i(repeat(0x1p52))) - repeat(0x1p52);
    }

    Root root(u64 w) const {
        const double centred = double(i64(w > prime / 2 ? w - prime : w));
        return {centred, centred / double(prime)};
    }
    bool within(Word x, u64 k) const {
        return __builtin_fabs(x) <= 0.625 * double(2 * k - 1) * double(prime);
    }

    Factor broadcast(Root w) const { return {repeat(w.value), repeat(w.quotient)}; }
    Vector add(Vector x, Vector y) const { return x + y; }
    Vector subtract(Vector x, Vector y) const { return x - y; }
    Vector shrink(Vector x) const { return _mm256_fnmadd_pd(nearest(x, reciprocal), p, x); }

    // For |x| < 2^52 and |w| <= p/2. The stored w / p is off by at most 2^-55, so q is within
    // 1/2 + 1/8 of x * w / p. The product is exactly upper + lower with |lower| <= 2^47, so
    // upper - q * p is a whole number below 2^51, and no step after q rounds.
    Vector times(Vector x, Factor w) const {
        const Vector upper = _mm256_mul_pd(x, w.value), lower = _mm256_fmsub_pd(x, w.value, upper);
        return _mm256_fnmadd_pd(nearest(x, w.quotient), p, upper) + lower;
    }

    // Here b / p is off by 5/8 * 2^-52, but a is tight, so q is within 1/2 + (5/8)^2 / 4 < 5/8.
    Vector product(Vector a, Vector b) const { return times(a, {b, b * reciprocal}); }

    // Four such products.
    NTT_INLINE Vector leaf(Vector wrapped, Vector a, Vector b) const {
        alignas(32) double terms[2][width];
        _mm256_store_pd(terms[0], b);
        _mm256_store_pd(terms[1], b * reciprocal);
        keep_in_memory(terms);
        Vector products[width];
        unroll<width>([&](auto j) {
            const Vector shifted = Vector(window<32 - 8 * j>(__m256i(wrapped), __m256i(a)));
            products[j] = times(shifted, broadcast({terms[0][j], terms[1][j]}));
        });
        return shrink((products[0] + products[1]) + (products[2] + products[3]));
    }

    Halves<Vector> split(const u64* words, u64 flip) const {
        const __m256i x = load_words(words) ^ _mm256_set1_epi64x(i64(flip));
        return {from_integers(x & _mm256_set1_epi64x(0xffffffff)),
                from_integers(_mm256_srli_epi64(x, 32))};
    }
    Vector load(const u64* words) const { return from_integers(load_words(words)); }
    void store(u64* words, Vector x) const {
        x += _mm256_and_pd(p, _mm256_cmp_pd(x, Vector{}, _CMP_LT_OQ));
        store_words(words, __m256i(x + repeat(0x1p52)) ^ __m256i(repeat(0x1p52)));
    }
};

}  // namespace
}  // namespace ntt
