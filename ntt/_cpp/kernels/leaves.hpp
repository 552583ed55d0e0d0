// Products of the remainders at which a transform stops.
#pragma once

#include "../lanes/lanes.hpp"
#include "transform.hpp"

namespace ntt {
namespace {

// Loose -> tight, for `count` leaves from `leaf` on. Leaves 2j and 2j + 1 are taken modulo
// x^width - r[j] and x^width + r[j].
template <bool accumulate, class Lanes, class Vector>
void multiply_leaves(const Transform<Lanes>& transform, const Vector* a, const Vector* b,
                     Vector* out, size_t leaf, size_t count) {
    const Transform<Lanes> local = transform;
    const Lanes& lanes = local.lanes;
    // Three short loops overlap better in the processor than one long chain does.
    constexpr size_t batch = 32;
    for (size_t at = 0; at < count; at += batch, leaf += batch) {
        const size_t size = lesser(batch, count - at);
        Leaf<Vector> leaves[batch];
        typename Lanes::Sum sums[batch];
        for (size_t i = 0; i < size; ++i) {
            expect(lanes, a[at + i], 2), expect(lanes, b[at + i], 2);
            const Vector x = lanes.shrink(a[at + i]), y = lanes.shrink(b[at + i]);
            const Vector signed_x = (leaf + i) % 2 ? lanes.subtract(Vector{}, x) : x;
            leaves[i] = lanes.leaf(lanes.times(signed_x, local.root((leaf + i) / 2)), x, y);
        }
        for (size_t i = 0; i < size; ++i) sums[i] = lanes.sum_of_products(leaves[i]);
        for (size_t i = 0; i < size; ++i) {
            const Vector product = lanes.total(sums[i]);
            expect(lanes, product, 1);
            Vector& result = out[at + i];
            result = accumulate ? lanes.shrink(lanes.add(result, product)) : product;
        }
    }
}

}  // namespace
}  // namespace ntt
