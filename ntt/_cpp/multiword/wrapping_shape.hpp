// The sizes of a weighted transform, which wrapping.hpp explains. They are the same on every
// engine.
#pragma once

#include "grid_shape.hpp"
#include "table.hpp"

namespace ntt {
namespace {

constexpr size_t constant_words = 1024;  // of each prime, in the table of weights

inline GridShape shape_of(const Wrapping& wrapping, size_t workers) {
    return {wrapping.length, wrapping.length, wrapping.sign < 0, workers};
}

// The table has the excess of each column. Each prime then has its constants, the weight of each
// column, and the inverses of those.
inline size_t weight_words(size_t block, size_t primes) {
    return block + primes * (constant_words + 2 * block);
}

// The least b with 2^b >= 4n * 4^w.
inline size_t bias_bits(const Wrapping& wrapping) {
    return 2 * divide_up(wrapping.bits, wrapping.length) + floor_log2(4 * wrapping.length - 1) + 1;
}

}  // namespace
}  // namespace ntt
