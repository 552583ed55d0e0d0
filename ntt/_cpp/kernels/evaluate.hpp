// Complete transforms in natural order, sixteen at a time: each lane holds a different one.
#pragma once

#include "../runtime/arena.hpp"
#include "../runtime/crew.hpp"
#include "transform.hpp"

namespace ntt {
namespace {

// Up to sixteen consecutive (outer, inner) columns of a box, read or written a tile at a time.
class Columns {
  public:
    static constexpr size_t side = 16;
    using Tile = u64[side][side];  // [point][column]

    Columns(const Box& box, size_t first)
        : count_(lesser(side, box.shape[0] * box.shape[2] - first)), step_(box.stride[1]) {
        size_t outer = first / box.shape[2], inner = first % box.shape[2];
        adjacent_ = box.stride[2] == 1 && inner + side <= box.shape[2];
        for (size_t c = 0; c < count_; ++c) {
            top_[c] = box.data + i64(outer) * box.stride[0] + i64(inner) * box.stride[2];
            if (++inner == box.shape[2]) inner = 0, ++outer;
        }
    }

    // Calls move(word in the box, word in the tile), in the order of the box's memory.
    template <class Move>
    NTT_INLINE void visit(size_t point, size_t points, Tile& tile, Move move) const {
        if (adjacent_) {
            for (size_t i = 0; i < points; ++i) {
                u64* __restrict row = top_[0] + i64(point + i) * step_;
                // Rows may lie pages apart, where the hardware does not look ahead.
                prefetch(row, side * step_, side);
                for (size_t c = 0; c < side; ++c) move(row[c], tile[i][c]);
            }
        } else {
            const i64 step = step_;
            for (size_t c = 0; c < count_; ++c) {
                u64* __restrict column = top_[c] + i64(point) * step;
                prefetch(column, 2 * side * step, side);
                for (size_t i = 0; i < points; ++i) move(column[i64(i) * step], tile[i][c]);
            }
        }
    }

  private:
    size_t count_;
    i64 step_;
    bool adjacent_;
    u64* top_[side];
};

// out[:, k, :] = scale * sum(values[:, j, :] * w^(j*k)), for the w that the roots were filled from.
template <class Lanes>
void evaluate(Crew& crew, Field field, Box values, u64 scale, Box out) {
    using Vector = typename Lanes::Vector;
    constexpr size_t side = Columns::side, width = Lanes::width, row = side / width;
    const Transform<Lanes> transform(field);
    const size_t length = values.shape[1], columns = values.shape[0] * values.shape[2];
    const size_t workers = crew.hire(length * columns), points = lesser(side, length);
    const Scratch scratch(workers * length * row * sizeof(Vector));
    if (!scratch.data) return crew.starve();
    share(&crew, divide_up(columns, side), [&](size_t strip, size_t worker) {
        const Lanes lanes = transform.lanes;
        const auto factor = lanes.broadcast(lanes.root(scale));
        Vector* const data = static_cast<Vector*>(scratch.data) + worker * length * row;
        const Columns source(values, strip * side), target(out, strip * side);
        alignas(64) Columns::Tile tile = {};
        for (size_t point = 0; point < length; point += points) {
            source.visit(point, points, tile, [](u64& word, u64& copy) { copy = word; });
            for (size_t i = 0; i < points * row; ++i) {
                data[point * row + i] = lanes.load(&tile[i / row][i % row * width]);
            }
        }
        transform.forward(data, length * row, row, 0);
        for (size_t point = 0, reversed = 0; point < length; point += points) {
            for (size_t i = 0; i < points; ++i) {
                for (size_t v = 0; v < row; ++v) {
                    lanes.store(&tile[i][v * width], lanes.times(data[reversed * row + v], factor));
                }
                // Adding 1 flips a run of low bits, and so a run of high bits in the reversal.
                reversed ^= length - (length / 2 >> __builtin_ctzll(point + i + 1));
            }
            target.visit(point, points, tile, [](u64& word, u64& copy) { word = copy; });
        }
    });
}

}  // namespace
}  // namespace ntt
