// The transform of a long number, laid out as a table with one block in each row.
//
// As in kernels/strips.hpp, the top levels run on a strip of columns at a time, in a buffer that
// stays in cache. Here the caller makes the strips from digits and turns them back into digits, so
// neither the coefficients nor their residues ever cross memory.
//
// A length of 3m first splits modulo x^m - w^r, for a cube root of unity w. With z^m = w, putting
// x = z^r * y makes each of those y^m - 1. As m is a power of two, z is w or w^2.
#pragma once

#include "../kernels/leaves.hpp"
#include "../kernels/truncated.hpp"
#include "../runtime/crew.hpp"
#include "grid_shape.hpp"

namespace ntt {
namespace {

// What the split in three needs, for one prime.
template <class Lanes>
struct Thirds {
    // z^(r * j) * 2^leaf_shift, for r = 1 and 2, and for the terms j of three adjacent vectors.
    typename Lanes::Vector twists[2][3];
    typename Lanes::Root cube_root;
};

// One prime's transform. Modulo x^(3m) + 1, the caller negates the middle third, both ways.
template <class Lanes>
class Grid {
    using Vector = typename Lanes::Vector;
    static constexpr size_t width = Lanes::width;

  public:
    const Transform<Lanes> transform;

    Grid(Field field, const GridShape& shape, const Thirds<Lanes>* thirds = nullptr)
        : transform(field),
          shape_(shape),
          thirds_(thirds),
          columns_(shape.strip / width),
          part_(shape.blocks * columns_),
          leaf_((shape.blocks * shape.block << shape.node) / width > 2 * field.count ? 2 : 1) {}

    // The residue that takes out what a product gains on its way: each level of the inverse
    // multiplies by its radix, and leaves divide by 2^leaf_shift.
    u64 scale() const {
        const Divisor& divisor = transform.lanes.divisor;
        const u64 p = transform.lanes.prime;
        const u64 leaves = shape_.parts * shape_.blocks * shape_.block / width / leaf_;
        const u64 over_leaves = p - (p - 1) / leaves;  // as they divide p - 1
        return divisor.multiply(over_leaves, power_of_two_modulo(Lanes::leaf_shift, p));
    }

    // Fills the strip at `column` of each kept row, which starts at place(row). The strips of the
    // first `given` rows of each part come from read(row, vectors), loose, or tight for thirds.
    template <class Read, class Place>
    NTT_INLINE void spread(size_t column, size_t given, Vector* buffer, Read read,
                           Place place) const {
        for (size_t row = 0; row < shape_.parts * given; ++row) read(row, buffer + row * columns_);
        if (shape_.parts == 3) split_in_three(column, buffer);
        for (size_t part = 0; part < shape_.parts; ++part) {
            forward_truncated(transform, buffer + part * part_, part_, columns_, shape_.node,
                              given * columns_, shape_.kept * columns_);
        }
        for (size_t row = 0; row < shape_.rows(); ++row) {
            Vector* const strip = place(row) + column / width;
            prefetch(strip, i64(columns_), columns_);
            copy(buffer + row * columns_, strip);
        }
    }

    // Loose -> tight: a row of one factor times that of the other, which it spoils. They may be
    // one.
    void multiply(size_t row, Vector* a, Vector* b) const {
        const size_t node = shape_.node * shape_.blocks + row % shape_.blocks;
        multiply_node(a, b, shape_.block / width, node);
    }

    // Undoes `spread`, but for the scale. It leaves the strip of each row in the buffer, tight.
    NTT_SHARED void gather(size_t column, const Vector* rows, Vector* buffer) const {
        for (size_t row = 0; row < shape_.rows(); ++row) {
            const Vector* const strip = rows + (row * shape_.stride + column) / width;
            prefetch(strip, i64(columns_), columns_);
            copy(strip, buffer + row * columns_);
        }
        for (size_t part = 0; part < shape_.parts; ++part) {
            inverse_truncated(transform, buffer + part * part_, part_, columns_, shape_.node,
                              shape_.kept * columns_);
        }
        if (shape_.parts == 3) join_three(column, buffer);
    }

  private:
    const GridShape shape_;
    const Thirds<Lanes>* const thirds_;
    const size_t columns_, part_;  // the vectors of a strip: in one row, and in all rows of a part
    const size_t leaf_;            // two vectors where the roots end one level too soon

    NTT_INLINE void copy(const Vector* from, Vector* to) const {
        constexpr size_t whole = strip_terms / width;
        if (columns_ == whole) {
            unroll<whole>([&](auto i) NTT_INLINE_LAMBDA { to[i] = from[i]; });
        } else {
            std::memcpy(to, from, columns_ * sizeof(Vector));
        }
    }

    // Depth first, so a node is transformed, multiplied and transformed back while in cache.
    NTT_SHARED void multiply_node(Vector* a, Vector* b, size_t size, size_t node) const {
        if (size > Transform<Lanes>::cached) {
            const size_t quarter = size / 4;
            transform.split_in_four(a, quarter, node, 1);
            if (b != a) transform.split_in_four(b, quarter, node, 1);
            for (size_t i = 0; i < 4; ++i) {
                multiply_node(a + i * quarter, b + i * quarter, quarter, 4 * node + i);
            }
            return transform.join_four(a, quarter, node, 1);
        }
        transform.forward(a, size, leaf_, node);
        if (b != a) transform.forward(b, size, leaf_, node);
        const auto multiply =
            leaf_ == 1 ? multiply_leaves<1, Lanes, Vector> : multiply_leaves<2, Lanes, Vector>;
        multiply(transform, a, b, a, node * size / leaf_, size, false);
        transform.inverse(a, size, leaf_, node);
    }

    // Tight -> tight: (a, b, c) -> (a + b + c, a + w*b + w^2*c, a + w^2*b + w*c), as 1 + w = -w^2.
    static NTT_INLINE void butterfly(const Lanes& lanes, typename Lanes::Factor w, Vector& a,
                                     Vector& b, Vector& c) {
        const Vector turned = lanes.times(lanes.subtract(b, c), w);
        const Vector sum = lanes.shrink(lanes.add(b, c));
        const Vector less_b = lanes.shrink(lanes.subtract(a, b));
        const Vector less_c = lanes.shrink(lanes.subtract(a, c));
        a = lanes.shrink(lanes.add(a, sum));
        b = lanes.shrink(lanes.add(less_c, turned));
        c = lanes.shrink(lanes.subtract(less_b, turned));
    }

    // Calls step(lanes, w, a, b, c, both twists) on each three vectors that are a third apart.
    template <class Step>
    NTT_INLINE void for_each_triple(size_t column, Vector* buffer, Step step) const {
        const Lanes lanes = transform.lanes;
        const auto w = lanes.broadcast(thirds_->cube_root);
        const auto& twists = thirds_->twists;
        const size_t columns = columns_, part = part_;
        for (size_t row = 0; row < shape_.blocks; ++row) {
            size_t phase = (row * shape_.block + column) / width % 3;
            for (Vector* x = buffer + row * columns; x < buffer + (row + 1) * columns; ++x) {
                Vector a = x[0], b = x[part], c = x[2 * part];
                step(lanes, w, a, b, c, twists[0][phase], twists[1][phase]);
                x[0] = a, x[part] = b, x[2 * part] = c;
                phase = phase == 2 ? 0 : phase + 1;
            }
        }
    }

    NTT_SHARED void split_in_three(size_t column, Vector* buffer) const {
        const auto step = [](const Lanes& lanes, auto w, Vector& a, Vector& b, Vector& c,
                             Vector once, Vector twice) NTT_INLINE_LAMBDA {
            butterfly(lanes, w, a, b, c);
            b = lanes.product(b, once);
            c = lanes.product(c, twice);
        };
        for_each_triple(column, buffer, step);
    }

    // The inverse of each twist is the other, and that of the butterfly is itself with w^2 for w.
    NTT_SHARED void join_three(size_t column, Vector* buffer) const {
        const auto step = [](const Lanes& lanes, auto w, Vector& a, Vector& b, Vector& c,
                             Vector once, Vector twice) NTT_INLINE_LAMBDA {
            const Vector untwisted = lanes.product(b, twice);
            b = lanes.product(c, once);
            c = untwisted;
            butterfly(lanes, w, a, b, c);
        };
        for_each_triple(column, buffer, step);
    }
};

// Calls body(band, column, worker) for each strip. A thread takes a band of adjacent strips.
template <class Body>
void for_each_strip(Crew& crew, const GridShape& shape, Body body) {
    share(&crew, shape.bands, [&](size_t band, size_t worker) {
        const size_t first = band * shape.band();
        for (size_t column = first; column < first + shape.band(); column += shape.strip) {
            body(band, column, worker);
        }
    });
}

}  // namespace
}  // namespace ntt
