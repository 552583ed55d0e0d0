// The transform, once, over any lane type.
//
// A polynomial modulo x^2h - r^2 splits into its remainders modulo x^h - r and x^h + r:
//
//                         node 0: x^4h - 1                    r[0] = 1
//                 /                               \           r[1] = sqrt(-1)
//        node 0: x^2h - r[0]             node 1: x^2h + r[0]  r[2j]^2 = r[j], r[2j+1]^2 = -r[j]
//          /             \                 /             \    (so: powers in bit-reversed order)
//     x^h - r[0]     x^h + r[0]       x^h - r[1]     x^h + r[1]
//
// Node j splits by the one root r[j] into nodes 2j and 2j + 1, whatever its size, so one table
// serves every length and nothing is reordered. Sizes count vectors. Splitting stops at a *row* of
// one or more vectors, so lanes never mix.
#pragma once

#include <cassert>

#include "scalar.hpp"

namespace ntt {
namespace {

// r[0..count), given a root of unity of order 2 * count. For j < 2^k, r[2^k + j] = r[2^k] * r[j].
template <class Lanes>
void fill_roots(Field field, u64 generator) {
    const size_t count = field.count;
    const Lanes lanes(field.prime);
    auto* roots = static_cast<typename Lanes::Root*>(field.roots);
    const auto fill = [&](auto& self, size_t first, size_t size, u64 value, const u64* steps) {
        if (size == 1) return void(roots[first] = lanes.root(value));
        self(self, first, size / 2, value, steps + 1);
        self(self, first + size / 2, size / 2, lanes.divisor.multiply(value, *steps), steps + 1);
    };
    u64 steps[64] = {generator};
    for (int k = 1; k < floor_log2(count); ++k) {
        steps[k] = lanes.divisor.multiply(steps[k - 1], steps[k - 1]);
    }
    fill(fill, 0, count, 1, steps);
}

// The bit reversal of index + 1 among `count`, from that of the index. Adding 1 flips a run of low
// bits, and so a run of high bits in the reversal.
NTT_INLINE size_t next_reversed(size_t reversed, size_t index, size_t count) {
    return reversed ^ (count - (count / 2 >> __builtin_ctzll(index + 1)));
}

template <class Lanes>
struct Transform {
    using Vector = typename Lanes::Vector;
    using Factor = typename Lanes::Factor;
    struct One {};  // r[0], which needs no product

    // Up to this many vectors, whole levels are swept one after another in the first-level cache.
    static constexpr size_t cached = 16384 / sizeof(Vector);

    Lanes lanes;
    const typename Lanes::Root* roots;

    Transform(const Lanes& lanes, const typename Lanes::Root* roots) : lanes(lanes), roots(roots) {}
    explicit Transform(Field field)
        : lanes(field.prime), roots(static_cast<const typename Lanes::Root*>(field.roots)) {}

    NTT_INLINE Factor root(size_t node) const { return lanes.broadcast(roots[node]); }
    // 1 / r[j] = -r[mirror(j)] for j > 0, so the inverse needs no table of its own.
    static size_t mirror(size_t node) { return node ^ ((size_t(1) << floor_log2(node)) - 1); }

    // Loose -> loose: splits a node of `size` vectors down to nodes of `row` vectors.
    void forward(Vector* data, size_t size, size_t row, size_t node) const {
        if (floor_log2(size / row) % 2) {
            split_in_two(data, size / 2, size / 2, node);
            for (size_t i = 0; i < 2; ++i)
                forward(data + i * size / 2, size / 2, row, 2 * node + i);
        } else if (size > cached && size > row) {
            split_in_four(data, size / 4, node, 1);
            for (size_t i = 0; i < 4; ++i)
                forward(data + i * size / 4, size / 4, row, 4 * node + i);
        } else {
            for (size_t nodes = 1; size > row; size /= 4, nodes *= 4) {
                split_in_four(data, size / 4, node * nodes, nodes);
            }
        }
    }

    // Tight -> tight: undoes `forward`, but for a factor of size / row.
    void inverse(Vector* data, size_t size, size_t row, size_t node) const {
        if (floor_log2(size / row) % 2) {
            for (size_t i = 0; i < 2; ++i)
                inverse(data + i * size / 2, size / 2, row, 2 * node + i);
            join_two(data, size / 2, size / 2, node);
        } else if (size > cached && size > row) {
            for (size_t i = 0; i < 4; ++i)
                inverse(data + i * size / 4, size / 4, row, 4 * node + i);
            join_four(data, size / 4, node, 1);
        } else {
            for (size_t nodes = size / row / 4; nodes; row *= 4, nodes /= 4) {
                join_four(data, row, node * nodes, nodes);
            }
        }
    }

    // One level of one node, on its first `count` pairs.
    void split_in_two(Vector* data, size_t half, size_t count, size_t node) const {
        const Transform local = *this;  // a copy that stores cannot alias stays in registers
        const auto sweep = [&](auto w) {
            for (Vector* x = data; x < data + count; ++x) local.split<true>(x[0], x[half], w);
        };
        node ? sweep(root(node)) : sweep(One());
    }

    void join_two(Vector* data, size_t half, size_t count, size_t node) const {
        const Transform local = *this;
        const auto sweep = [&](auto w) {
            for (Vector* x = data; x < data + count; ++x) local.join<true>(x[0], x[half], w);
        };
        node ? sweep(root(mirror(node))) : sweep(One());
    }

    // Two levels of `count` adjacent nodes.
    void split_in_four(Vector* data, size_t quarter, size_t node, size_t count) const {
        const Transform local = *this;
        const auto butterfly = [&](Vector(&x)[4], auto w, auto left, Factor right) {
            local.split<true>(x[0], x[2], w), local.split<false>(x[1], x[3], w);
            local.split<false>(x[0], x[1], left), local.split<false>(x[2], x[3], right);
        };
        local.sweep_four(data, quarter, node, count, butterfly, [](size_t j) { return j; }, 0);
    }

    void join_four(Vector* data, size_t quarter, size_t node, size_t count) const {
        const Transform local = *this;
        const auto butterfly = [&](Vector(&x)[4], auto w, auto left, Factor right) {
            local.join<false>(x[0], x[1], left), local.join<false>(x[2], x[3], right);
            local.join<true>(x[0], x[2], w), local.join<true>(x[1], x[3], w);
        };
        local.sweep_four(data, quarter, node, count, butterfly, mirror, 1);
    }

    // Asserts, in a debug build, that x is tight (k = 1) or loose (k = 2).
    NTT_INLINE void expect([[maybe_unused]] const Vector& x, [[maybe_unused]] u64 k) const {
#ifndef NDEBUG
        typename Lanes::Word words[Lanes::width];
        __builtin_memcpy(words, &x, sizeof x);
        for (auto word : words) assert(lanes.within(word, k));
#endif
    }

  private:
    NTT_INLINE Vector times(Vector x, Factor w) const { return lanes.times(x, w); }
    NTT_INLINE Vector times(Vector x, One) const { return lanes.shrink(x); }
    // The inverse butterfly's (x - y) / r, given -1 / r.
    NTT_INLINE Vector difference_over(Vector x, Vector y, Factor w) const {
        return lanes.times(lanes.subtract(y, x), w);
    }
    NTT_INLINE Vector difference_over(Vector x, Vector y, One) const {
        return lanes.shrink(lanes.subtract(x, y));
    }

    // (x, y) -> (x + w*y, x - w*y). In and out: loose. Roomy lanes reduce x only where told to:
    // in two levels, each output is one reduced value plus two products, and no product's input
    // is more than a loose value plus one product.
    template <bool reduce, class Root>
    NTT_INLINE void split(Vector& x, Vector& y, Root w) const {
        if (reduce || !Lanes::roomy) expect(x, 2), expect(y, 2);
        const Vector u = reduce || !Lanes::roomy ? lanes.shrink(x) : x, v = times(y, w);
        expect(v, 1);
        x = lanes.add(u, v), y = lanes.subtract(u, v);
    }

    // (x, y) -> (x + y, (x - y) / r). In and out: tight. Roomy lanes reduce every second level,
    // when a sum has four tight terms.
    template <bool reduce, class Root>
    NTT_INLINE void join(Vector& x, Vector& y, Root w) const {
        if (!reduce || !Lanes::roomy) expect(x, 1), expect(y, 1);
        const Vector sum = lanes.add(x, y);
        y = difference_over(x, y, w);
        x = reduce || !Lanes::roomy ? lanes.shrink(sum) : sum;
        expect(y, 1);
    }

    // Runs a butterfly of four over each node j, with the roots of k = entry(j) and of k's
    // children, which the mirror swaps.
    template <class Butterfly, class Entry>
    NTT_INLINE void sweep_four(Vector* data, size_t quarter, size_t node, size_t count,
                               Butterfly butterfly, Entry entry, size_t swap) const {
        const auto sweep = [&](size_t step, auto... w) __attribute__((always_inline)) {
            for (Vector* at = data; at < data + step; ++at) {
                Vector x[4] = {at[0], at[step], at[2 * step], at[3 * step]};
                butterfly(x, w...);
                at[0] = x[0], at[step] = x[1], at[2 * step] = x[2], at[3 * step] = x[3];
            }
            data += 4 * step;
        };
        const auto nodes = [&](size_t step) __attribute__((always_inline)) {
            for (size_t j = greater(node, 1); j < node + count; ++j) {
                const size_t k = entry(j);
                sweep(step, root(k), root(2 * k + swap), root(2 * k + 1 - swap));
            }
        };
        if (node == 0) sweep(quarter, One(), One(), root(1));
        // A known trip count removes the inner loop where it is shortest.
        quarter == 1 ? nodes(1) : quarter == 4 ? nodes(4) : nodes(quarter);
    }
};

}  // namespace
}  // namespace ntt
