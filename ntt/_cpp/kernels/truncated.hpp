// The truncated transform (van der Hoeven, 2004): a polynomial of m terms is fixed by its first m
// transformed values, so the cost follows m instead of jumping at each power of two.
#pragma once

#include "transform.hpp"

namespace ntt {
namespace {

// Loose -> loose. Of the node's `size` vectors, only the first `given` (at least a row) are read,
// the rest being zero, and only the first `wanted` are computed.
template <class Lanes, class Vector>
void forward_truncated(const Transform<Lanes>& transform, Vector* data, size_t size, size_t row,
                       size_t node, size_t given, size_t wanted) {
    if (given == size && wanted == size) return transform.forward(data, size, row, node);
    const size_t half = size / 2, pairs = given > half ? given - half : 0;
    given = lesser(given, half);
    transform.split_in_two(data, half, pairs, node);
    if (wanted > half) {
        __builtin_memcpy(data + half + pairs, data + pairs, (given - pairs) * sizeof(Vector));
        forward_truncated(transform, data + half, half, row, 2 * node + 1, given, wanted - half);
    }
    forward_truncated(transform, data, half, row, 2 * node, given, lesser(wanted, half));
}

// Tight -> tight. On entry the first `known` vectors are transformed values, and the others are
// coefficients times size / row. On return the first `known` are such coefficients too.
//
// With the halves A and B of the coefficients, the children hold U = A + r*B and V = A - r*B, at
// half the scale. Any two of the four give the others.
template <class Lanes, class Vector>
void inverse_truncated(const Transform<Lanes>& transform, Vector* data, size_t size, size_t row,
                       size_t node, size_t known) {
    if (known == size) return transform.inverse(data, size, row, node);
    const Lanes lanes = transform.lanes;
    const auto r = transform.root(node);
    const size_t half = size / 2;
    Vector *left = data, *right = data + half;
    if (known >= half) {
        transform.inverse(left, half, row, 2 * node);
        for (size_t i = known - half; i < half; ++i) {  // U and B give V and A
            right[i] = lanes.shrink(lanes.subtract(left[i], lanes.times(right[i], r)));
            left[i] = lanes.shrink(lanes.add(left[i], right[i]));
        }
        if (known > half)
            inverse_truncated(transform, right, half, row, 2 * node + 1, known - half);
        transform.join_two(data, half, known - half, node);
    } else {
        const auto halve = lanes.broadcast(lanes.root(lanes.prime / 2 + 1));
        for (size_t i = known; i < half; ++i) {  // A and B give U
            left[i] = lanes.times(lanes.add(left[i], lanes.times(right[i], r)), halve);
        }
        inverse_truncated(transform, left, half, row, 2 * node, known);
        for (size_t i = 0; i < known; ++i) {  // U and B give A
            const Vector twice = lanes.shrink(lanes.add(left[i], left[i]));
            left[i] = lanes.shrink(lanes.subtract(twice, lanes.times(right[i], r)));
        }
    }
}

}  // namespace
}  // namespace ntt
