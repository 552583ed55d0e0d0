// Products of the remainders at which a transform stops.
#pragma once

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
    // Two short loops overlap better in the processor than one long chain does.
    for (size_t at = 0; at < count; at += 16, leaf += 16) {
        const size_t size = lesser(16, count - at);
        Vector wrapped[16], x[16], y[16];
        for (size_t i = 0; i < size; ++i) {
            local.expect(a[at + i], 2), local.expect(b[at + i], 2);
            x[i] = lanes.shrink(a[at + i]), y[i] = lanes.shrink(b[at + i]);
            const Vector signed_x = (leaf + i) % 2 ? lanes.subtract(Vector{}, x[i]) : x[i];
            wrapped[i] = lanes.times(signed_x, local.root((leaf + i) / 2));
        }
        for (size_t i = 0; i < size; ++i) {
            const Vector product = lanes.leaf(wrapped[i], x[i], y[i]);
            local.expect(product, 1);
            Vector& result = out[at + i];
            result = accumulate ? lanes.shrink(lanes.add(result, product)) : product;
        }
    }
}

}  // namespace
}  // namespace ntt
