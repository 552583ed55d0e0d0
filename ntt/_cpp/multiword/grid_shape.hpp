// The sizes of a transform in grid.hpp. They count terms, and so are the same on every engine.
#pragma once

#include "../kernels/scalar.hpp"

namespace ntt {
namespace {

constexpr size_t strip_terms = 128;  // in one row of a strip
constexpr size_t most_rows = 128;

struct GridShape {
    size_t parts;   // 1, or 3 for a length of three times a power of two
    size_t node;    // each part is taken modulo x^m - 1 at node 0, or modulo x^m + 1 at node 1
    size_t blocks;  // in each part
    size_t kept;    // those of them that are computed
    size_t block;   // its terms
    size_t stride;  // from one row to the next. A gap keeps them in different sets of the cache.
    size_t strip;   // the terms in one row of a strip
    size_t bands;

    // For a `length` of 2^j or 3 * 2^j, with j >= 4. Only the first may exceed `terms`.
    GridShape(size_t length, size_t terms, size_t first_node, size_t workers)
        : parts(length % 3 ? 1 : 3), node(first_node) {
        // A strip of 32 rows fits the first-level cache. More rows pay once a block would not fit
        // the second.
        constexpr size_t usual_rows = 32, shortest_block = 256, cached_block = 1 << 15;
        blocks = 1;
        for (block = length / parts; block > shortest_block; block /= 2, blocks *= 2) {
            if (2 * blocks * parts > (block > cached_block ? most_rows : usual_rows)) break;
        }
        kept = divide_up(terms, parts * block);
        strip = lesser(block, strip_terms);
        stride = block < 64 * strip ? block : block + strip;
        // Each thread gets several bands, and Ctrl-C waits for only one.
        const size_t wanted = greater(workers > 1 ? 16 * workers : 1, length >> 20);
        bands = lesser(block / strip, size_t(1) << floor_log2(wanted));
    }

    size_t rows() const { return parts * kept; }
    size_t band() const { return block / bands; }             // its terms in one row
    size_t buffer() const { return parts * blocks * strip; }  // the terms of a whole strip
};

}  // namespace
}  // namespace ntt
