// A number below about 2^k as n digits, of which digit j starts at bit ceil(j * k / n).
#pragma once

#include "../naturals/limbs.hpp"
#include "carrying.hpp"
#include "table.hpp"

namespace ntt {
namespace {

// How far digit j starts above j * k / n, in units of 1 / n.
inline u64 excess_of(const Wrapping& wrapping, size_t j) {
    const u64 n = wrapping.length;
    return (n - j * (wrapping.bits % n) % n) % n;
}

// The sizes of the digits in turn. They are floor(k / n) bits, or one more.
class DigitSizes {
  public:
    DigitSizes(const Wrapping& wrapping, size_t first)
        : n_(wrapping.length),
          least_(wrapping.bits / n_),
          rest_(wrapping.bits % n_),
          excess_(excess_of(wrapping, first)) {}

    NTT_INLINE u64 next() {
        const bool is_long = excess_ < rest_;
        excess_ += is_long ? n_ - rest_ : -rest_;
        return least_ + is_long;
    }

  private:
    u64 n_, least_, rest_, excess_;
};

struct UnevenDigits {
    const Wrapping& wrapping;
    u64* digits;

    DigitSizes sizes_from(size_t first) const { return {wrapping, first}; }
    u64 get(size_t j) const { return digits[j]; }
    void put(size_t j, u64 digit) const { digits[j] = digit; }
};

// The top digit takes one more bit, so that 2^k fits.
inline void split_unevenly(const Wrapping& wrapping, Limbs x, u64* out) {
    DigitSizes sizes(wrapping, 0);
    const size_t top = wrapping.length - 1, inside = 64 * (x.count - lesser(x.count, 1));
    size_t j = 0, start = 0;
    for (; j < top && start < inside; ++j) {
        const u64 size = sizes.next(), *const limbs = x.data + start / 64;
        out[j] = lowest_bits(limbs[0] >> start % 64 | limbs[1] << 1 << (63 - start % 64), size);
        start += size;
    }
    for (; j <= top; ++j) {
        const u64 size = sizes.next();
        out[j] = lowest_bits(word_at(x, start), size + (j == top));
        start += size;
    }
}

// Writes k / 64 + 1 limbs.
inline void join_unevenly(const Wrapping& wrapping, const u64* digits, u64* out) {
    DigitSizes sizes(wrapping, 0);
    u64 limb = 0;
    size_t start = 0;
    for (size_t j = 0, n = wrapping.length; j < n; ++j) {
        const u64 digit = digits[j], used = start % 64, size = sizes.next();
        limb |= digit << used;
        out[start / 64] = limb;
        const u64 stays = ((used + size) >> 6) - 1;  // all ones, unless that limb is full
        limb = (limb & stays) | digit >> 1 >> (63 - used);
        start += size;
    }
    out[start / 64] = limb;
}

}  // namespace
}  // namespace ntt
