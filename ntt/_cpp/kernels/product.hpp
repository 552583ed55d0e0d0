// Stored transforms, and sums of products of polynomials modulo one prime.
#pragma once

#include "../runtime/arena.hpp"
#include "../runtime/crew.hpp"
#include "leaves.hpp"
#include "strips.hpp"

namespace ntt {
namespace {

// The scratch that one row of a batch works in.
template <class Vector>
struct RowScratch {
    Vector* space;    // as many vectors as were asked for
    Vector* buffers;  // a strip buffer for each thread that works on the row
    void* notes;      // as many bytes as were asked for
};

// Shares out a batch: short rows go to different threads, and the threads share each long row.
// Calls body(row, crew or null, its scratch).
template <class Lanes, class Body>
void for_each_row(Crew& crew, const Strips<Lanes>& strips, size_t rows, size_t vectors,
                  size_t note_bytes, Body body) {
    using Vector = typename Lanes::Vector;
    const size_t terms = strips.kept * strips.block * Lanes::width;
    const bool long_rows = terms > (rows == 1 ? 1 << 16 : 1 << 18);
    const size_t workers = crew.hire(rows * terms), spaces = long_rows ? 1 : lesser(workers, rows);
    // The notes come last. Anywhere else they would push the vectors off their page boundaries.
    const size_t buffer = strips.buffer_size();
    const size_t note = divide_up(note_bytes, 64) * (64 / sizeof(Vector));
    const Scratch scratch((spaces * (vectors + note) + workers * buffer) * sizeof(Vector));
    if (!scratch.data) return crew.starve();
    Vector* const space = static_cast<Vector*>(scratch.data);
    Vector* const buffers = space + spaces * vectors;
    Vector* const notes = buffers + workers * buffer;
    const auto part = [&](size_t i) {
        return RowScratch<Vector>{space + i * vectors, buffers + i * buffer, notes + i * note};
    };
    if (long_rows) {
        for (size_t row = 0; row < rows; ++row) body(row, &crew, part(0));
    } else {
        share_range(crew, rows, divide_up(1 << 14, terms),
                    [&](size_t row, size_t end, size_t worker) {
                        for (; row < end; ++row) body(row, nullptr, part(worker));
                    });
    }
}

template <class Lanes, class Vector>
void spread(Crew* crew, const Strips<Lanes>& strips, const Operand& operand, size_t row,
            Vector* buffers, Vector* data) {
    share(crew, strips.bands, [&](size_t band, size_t worker) {
        strips.spread(band, row_of(operand.values, row), operand.values.terms, operand.form,
                      buffers + worker * strips.buffer_size(), data);
    });
}

template <class Lanes>
void forward(Crew& crew, Field field, Layout layout, Operand operand, Matrix spectrum) {
    using Vector = typename Lanes::Vector;
    const Strips<Lanes> strips(field, layout);
    for_each_row(crew, strips, spectrum.rows, 0, 0,
                 [&](size_t row, Crew* own, RowScratch<Vector> scratch) {
                     Vector* data = reinterpret_cast<Vector*>(row_of(spectrum, row));
                     spread(own, strips, operand, row, scratch.buffers, data);
                     share(own, strips.kept, [&](size_t node, size_t) {
                         strips.transform.forward(data + node * strips.block, strips.block,
                                                  strips.leaf, node);
                     });
                 });
}

// x[0] * x[1] + x[2] * x[3] + ..., from blocks to blocks.
template <class Lanes>
struct BlockProduct {
    using Vector = typename Lanes::Vector;

    struct Input {
        Vector* data;
        bool pending;  // split only as far as blocks, and by nobody else
    };

    const Transform<Lanes>& transform;
    size_t leaf;  // as in `Strips`
    const Input* inputs;
    size_t count;
    Vector* sum;

    // Depth first, so a node is transformed, multiplied and transformed back while in cache.
    NTT_SHARED void run(size_t size, size_t node) const {
        const size_t at = node * size;
        const bool cached = size <= Transform<Lanes>::cached;
        for (size_t k = 0; k < count; ++k) {
            if (!inputs[k].pending) continue;
            if (cached)
                transform.forward(inputs[k].data + at, size, leaf, node);
            else
                transform.split_in_four(inputs[k].data + at, size / 4, node, 1);
        }
        if (cached) {
            const auto multiply =
                leaf == 1 ? multiply_leaves<1, Lanes, Vector> : multiply_leaves<2, Lanes, Vector>;
            for (size_t k = 0; k < count; k += 2) {
                const Vector *a = inputs[k].data + at, *b = inputs[k + 1].data + at;
                multiply(transform, a, b, sum + at, at / leaf, size, k > 0);
            }
            transform.inverse(sum + at, size, leaf, node);
        } else {
            for (size_t i = 0; i < 4; ++i) run(size / 4, 4 * node + i);
            transform.join_four(sum + at, size / 4, node, 1);
        }
    }
};

inline bool same(const Operand& a, const Operand& b) {
    return a.values.data == b.values.data && a.values.terms == b.values.terms &&
           a.values.stride == b.values.stride && a.form == b.form;
}

// Whether operand k needs a transform: it is no spectrum, and not the second factor of a square.
inline bool needs_transform(const Operand* operands, size_t k) {
    const bool square = k % 2 && same(operands[k], operands[k - 1]);
    return operands[k].form != NTT_SPECTRUM && !square;
}

// Coefficients from `start` on of x[0] * x[1] + x[2] * x[3] + ... modulo x^length - 1, row by row.
template <class Lanes>
void dot(Crew& crew, Field field, Layout layout, const Operand* operands, size_t count,
         size_t start, Matrix out) {
    using Vector = typename Lanes::Vector;
    using Input = typename BlockProduct<Lanes>::Input;
    const Strips<Lanes> strips(field, layout);
    const size_t size = strips.kept * strips.block;
    // The sum overwrites the first operand. `out` is idle until the end, so it holds that sum if it
    // has the same shape, or else another operand if it has the room.
    const bool roomy = out.terms * sizeof(u64) >= size * sizeof(Vector) &&
                       (u64(out.data) | u64(out.stride) * sizeof(u64)) % sizeof(Vector) == 0;
    const bool in_place = roomy && sizeof(typename Lanes::Word) == sizeof(u64);
    size_t slots = 1;
    for (size_t k = 1; k < count; ++k) slots += needs_transform(operands, k);
    const size_t borrowed = in_place ? 0 : roomy && slots > 1 ? 1 : slots;
    const auto multiply_row = [&](size_t row, Crew* own, RowScratch<Vector> scratch) {
        Vector *space = scratch.space, *const buffers = scratch.buffers;
        Input* const inputs = static_cast<Input*>(scratch.notes);
        size_t slot = 0;
        const auto take = [&] {
            if (slot++ == borrowed) return reinterpret_cast<Vector*>(row_of(out, row));
            return (space += size) - size;
        };
        Vector* const sum = take();
        for (size_t k = 0; k < count; ++k) {
            if (needs_transform(operands, k)) {
                inputs[k] = {k ? take() : sum, true};
                spread(own, strips, operands[k], row, buffers, inputs[k].data);
            } else if (operands[k].form == NTT_SPECTRUM) {
                inputs[k] = {reinterpret_cast<Vector*>(row_of(operands[k].values, row)), false};
            } else {
                inputs[k] = {inputs[k - 1].data, false};
            }
        }
        const BlockProduct<Lanes> product = {strips.transform, strips.leaf, inputs, count, sum};
        share(own, strips.kept, [&](size_t node, size_t) { product.run(strips.block, node); });
        share(own, strips.bands, [&](size_t band, size_t worker) {
            strips.gather(band, sum, buffers + worker * strips.buffer_size(), start, out.terms,
                          row_of(out, row));
        });
    };
    const size_t own_slots = slots - (borrowed < slots);
    for_each_row(crew, strips, out.rows, own_slots * size, count * sizeof(Input), multiply_row);
}

}  // namespace
}  // namespace ntt
