// Products of the remainders at which a transform stops.
#pragma once

#include "../lanes/lanes.hpp"
#include "transform.hpp"

namespace ntt {
namespace {

// Loose -> the row^2 products of one vector by another that a leaf of `row` vectors takes. Leaves
// 2j and 2j + 1 are taken modulo x^(row * width) - w, for w = r[j] and w = -r[j].
template <int row, class Lanes, class Vector>
NTT_INLINE void prepare_leaf(const Transform<Lanes>& transform, const Vector* a, const Vector* b,
                             size_t leaf, Leaf<Vector>* parts) {
    const Lanes& lanes = transform.lanes;
    Vector line[2 * row];  // w * a, and then a
    for (int i = 0; i < row; ++i) {
        expect(lanes, a[i], 2), expect(lanes, b[i], 2);
        const Vector x = line[row + i] = lanes.shrink(a[i]);
        line[i] = lanes.times(leaf % 2 ? lanes.subtract(Vector{}, x) : x, transform.root(leaf / 2));
        if (i > 0) line[i] = lanes.shrink(line[i]);  // it also serves as the `a` of a part
    }
    for (int i = 0; i < row; ++i) {
        for (int j = 0; j < row; ++j) {
            const Vector* const x = line + row + i - j;
            parts[i * row + j] = lanes.leaf(x[-1], x[0], lanes.shrink(b[j]));
        }
    }
}

// Loose -> tight, for `count` vectors from leaf `first` on. The products go to `out`, or are added.
template <int row, class Lanes, class Vector>
void multiply_leaves(const Transform<Lanes>& transform, const Vector* a, const Vector* b,
                     Vector* out, size_t first, size_t count, bool adds = false) {
    const Transform<Lanes> local = transform;
    const Lanes& lanes = local.lanes;
    // Three short loops overlap better in the processor than one long chain does.
    constexpr size_t batch = 32 / row;
    for (size_t at = 0; at < count; at += batch) {
        const size_t size = lesser(batch, count - at);
        Leaf<Vector> parts[batch * row];
        typename Lanes::Sum sums[batch * row];
        for (size_t i = 0; i < size; i += row) {
            prepare_leaf<row>(local, a + at + i, b + at + i, first + (at + i) / row,
                              parts + i * row);
        }
        for (size_t i = 0; i < size * row; ++i) sums[i] = lanes.sum_of_products(parts[i]);
        for (size_t i = 0; i < size; ++i) {
            Vector sum = lanes.total(sums[i * row]);
            for (int j = 1; j < row; ++j)
                sum = lanes.shrink(lanes.add(sum, lanes.total(sums[i * row + j])));
            expect(lanes, sum, 1);
            out[at + i] = adds ? lanes.shrink(lanes.add(out[at + i], sum)) : sum;
        }
    }
}

}  // namespace
}  // namespace ntt
