// The AVX-512 instructions that the engines use, lane by lane in plain C++.
//
// QEMU does not emulate them. This header takes the place of the compiler's, so that a CPU without
// them can still test those engines: see NTT_AVX512_MODEL in CMakeLists.txt.
#pragma once

#include <cstdint>

namespace {

template <class Lane, int bytes>
using Packed [[gnu::vector_size(bytes)]] = Lane;
using Zmm = Packed<long long, 64>;
using Ymm = Packed<long long, 32>;
using __m512i = Zmm;
using Doubles = Packed<double, 64>;
using Dwords = Packed<std::uint32_t, 64>;
using Qwords = Packed<std::uint64_t, 64>;

template <class Lanes, class Lane>
Zmm each_lane(Lane lane) {
    Lanes out;
    for (int i = 0; i < int(sizeof out / sizeof out[0]); ++i) out[i] = lane(i);
    return Zmm(out);
}

// Lane `index` of the concatenation of two vectors.
template <class Lanes>
auto lane_of(Zmm first, Zmm second, int index) {
    constexpr int count = sizeof(Lanes) / sizeof(Lanes{}[0]);
    return Lanes(index / count % 2 ? second : first)[index % count];
}

// These two are not of AVX-512, but come with the header that this one replaces.
inline unsigned char _addcarry_u64(unsigned char carry, std::uint64_t x, std::uint64_t y,
                                   unsigned long long* out) {
    *out = x + y + carry;
    return x + y < x || *out < x + y;
}
inline unsigned char _subborrow_u64(unsigned char borrow, std::uint64_t x, std::uint64_t y,
                                    unsigned long long* out) {
    *out = x - y - borrow;
    return x < y || x - y < borrow;
}

inline Zmm _mm512_min_epu32(Zmm x, Zmm y) {
    return Zmm(Dwords(x) < Dwords(y) ? Dwords(x) : Dwords(y));
}
inline Zmm _mm512_min_epu64(Zmm x, Zmm y) { return Qwords(x) < Qwords(y) ? x : y; }

inline Zmm _mm512_mul_epu32(Zmm x, Zmm y) {
    return Zmm(Qwords(x & 0xffffffff) * Qwords(y & 0xffffffff));
}
// Adds 52 bits, from bit `shift` on, of the product of the low 52 bits of x and y.
inline Zmm add_product(Zmm sum, Zmm x, Zmm y, int shift) {
    constexpr std::uint64_t low = (1ull << 52) - 1;
    return each_lane<Qwords>([&](int i) {
        return sum[i] + (std::uint64_t(__uint128_t(x[i] & low) * (y[i] & low) >> shift) & low);
    });
}
inline Zmm _mm512_madd52lo_epu64(Zmm sum, Zmm x, Zmm y) { return add_product(sum, x, y, 0); }
inline Zmm _mm512_madd52hi_epu64(Zmm sum, Zmm x, Zmm y) { return add_product(sum, x, y, 52); }

inline Doubles _mm512_fmadd_pd(Doubles x, Doubles y, Doubles z) {
    return Doubles(each_lane<Doubles>([&](int i) { return __builtin_fma(x[i], y[i], z[i]); }));
}

constexpr int _MM_PERM_DDBB = 0b11'11'01'01;
inline Zmm _mm512_mask_shuffle_epi32(Zmm otherwise, int mask, Zmm x, int order) {
    return each_lane<Dwords>([&](int i) {
        const int source = i / 4 * 4 + (order >> i % 4 * 2 & 3);
        return mask >> i & 1 ? Dwords(x)[source] : Dwords(otherwise)[i];
    });
}
inline Zmm _mm512_shuffle_epi32(Zmm x, int order) {
    return _mm512_mask_shuffle_epi32(x, 0xffff, x, order);
}
inline Zmm _mm512_alignr_epi32(Zmm high, Zmm low, int skip) {
    return each_lane<Dwords>([&](int i) { return lane_of<Dwords>(low, high, i + skip % 16); });
}
inline Zmm _mm512_permutex2var_epi32(Zmm x, Zmm index, Zmm y) {
    return each_lane<Dwords>([&](int i) { return lane_of<Dwords>(x, y, Dwords(index)[i] % 32); });
}

inline Ymm _mm512_extracti64x4_epi64(Zmm x, int half) {
    return Ymm{x[4 * half], x[4 * half + 1], x[4 * half + 2], x[4 * half + 3]};
}
inline Ymm _mm512_castsi512_si256(Zmm x) { return _mm512_extracti64x4_epi64(x, 0); }
inline Zmm _mm512_cvtepu32_epi64(Ymm x) {
    return each_lane<Qwords>([&](int i) { return Packed<std::uint32_t, 32>(x)[i]; });
}

}  // namespace
