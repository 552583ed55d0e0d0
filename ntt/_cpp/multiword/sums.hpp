// Sums of numbers in digits of 30 bits. The two spare bits of a digit let compilers use vectors.
#pragma once

#include "../kernels/scalar.hpp"
#include "table.hpp"

namespace ntt {
namespace {

// a + sign * b in a.count + 1 digits, where b is not the longer, and the result is not negative.
//
// Each digit takes its carry from the sum below it, as if that had got none itself. That leaves a
// digit of 2^30 or -1 once in 2^30 random digits, and only such a run is then carried in order.
template <int sign>
void add_digits(Digits30 a, Digits30 b, u32* out) {
    constexpr size_t run = 512;
    constexpr int mask = (1 << 30) - 1;
    const auto sum = [&](size_t i) { return int(a.data[i]) + sign * int(b.data[i]); };
    int carry = 0;
    for (size_t first = 0; first < b.count; first += run) {
        const size_t end = lesser(b.count, first + run);
        u32 bits = out[first] = u32((sum(first) & mask) + carry);
        NTT_INDEPENDENT_ROUNDS
        for (size_t i = first + 1; i < end; ++i) {
            bits |= out[i] = u32((sum(i) & mask) + (sum(i - 1) >> 30));
        }
        carry = 0;
        for (size_t i = first; bits > u32(mask) && i < end; ++i, carry >>= 30) {
            carry += int(out[i]);
            out[i] = u32(carry & mask);
        }
        carry += sum(end - 1) >> 30;
    }
    size_t i = b.count;
    for (; carry && i < a.count; ++i, carry >>= 30) {
        carry += int(a.data[i]);
        out[i] = u32(carry & mask);
    }
    if (i < a.count) std::memcpy(out + i, a.data + i, (a.count - i) * sizeof(u32));
    out[a.count] = u32(carry);
}

}  // namespace
}  // namespace ntt
