// The product of two long numbers, from digits of 30 bits to the same, with no copy of any of them.
//
// A term is a pair of digits. A coefficient sums at most 2^26 products below 2^120, so three primes
// above 2^49 tell it. Its pieces have 60, 60 and 26 bits.
#pragma once

#include "../naturals/limbs.hpp"
#include "pairs.hpp"

namespace ntt {
namespace {

template <class Lanes>
class LongProduct {
    using Vector = typename Lanes::Vector;
    using Root = typename Lanes::Root;
    static constexpr size_t width = Lanes::width;

  public:
    LongProduct(Crew& crew, const Tables& tables, Digits30 a, Digits30 b, u32* out)
        : crew_(crew),
          tables_(tables),
          a_(a),
          b_(b),
          out_{out},
          is_square_(a.data == b.data && a.count == b.count),
          terms_(divide_up(a.count, 2) + divide_up(b.count, 2)),
          workers_(hire_all(crew)),
          shape_(transform_length(terms_), terms_, 0, workers_),
          skipped_(-u64(out) % 64 / sizeof(u32)),
          lent_rows_(lesser(shape_.rows(), (terms_ - lesser(terms_, 8)) / shape_.stride)),
          space_(crew, shape_, 3, is_square_ ? 0 : shape_.rows() - lent_rows_, workers_),
          grids_{
              {tables.fields[0], shape_}, {tables.fields[1], shape_}, {tables.fields[2], shape_}} {}

    void run() const {
        if (crew_.stopped()) return;
        for (size_t prime = 0; prime < 3; ++prime) multiply(prime);
        carry();
        if (!crew_.stopped()) settle(shape_, space_.spills(), out_, terms_);
    }

  private:
    Crew& crew_;
    const Tables& tables_;
    const Digits30 a_, b_;
    const Pairs out_;
    const bool is_square_;
    const size_t terms_, workers_;
    const GridShape shape_;
    // The result is idle until the end. From a 64-byte boundary, it holds the first rows of b.
    const size_t skipped_, lent_rows_;
    const Workspace<Vector> space_;
    const Grid<Lanes> grids_[3];

    Vector* row_of_b(size_t row) const {
        if (row >= lent_rows_) return space_.row(3, row - lent_rows_);
        return reinterpret_cast<Vector*>(out_.digits + skipped_) + row * shape_.stride / width;
    }

    void multiply(size_t prime) const {
        const Grid<Lanes>& grid = grids_[prime];
        const Root two_to_30 = grid.transform.lanes.root(1 << 30);
        const auto spread = [&](Digits30 x, size_t column, size_t worker, auto place) {
            const auto read_row = [&](size_t row, Vector* out) {
                read(grid.transform.lanes, two_to_30, x, row * shape_.block + column, out);
            };
            const size_t given = divide_up(x.count, 2 * shape_.block);
            grid.spread(column, given, space_.buffer(worker), read_row, place);
        };
        for_each_strip(crew_, shape_, [&](size_t, size_t column, size_t worker) {
            spread(a_, column, worker, [&](size_t row) { return space_.row(prime, row); });
            if (!is_square_) spread(b_, column, worker, [&](size_t row) { return row_of_b(row); });
        });
        share(&crew_, shape_.rows(), [&](size_t row, size_t) {
            Vector* const a = space_.row(prime, row);
            grid.multiply(row, a, is_square_ ? a : row_of_b(row));
        });
    }

    // One row of a strip, from term `first` on, as loose residues. A digit is tight as it is.
    NTT_SHARED void read(const Lanes lanes, Root two_to_30, Digits30 x, size_t first,
                         Vector* out) const {
        const size_t size = shape_.strip;
        u32 padded[2 * strip_terms];
        const u32* const digits = pairs_from(x, first, size, padded);
        const auto factor = lanes.broadcast(two_to_30);
        for (size_t i = 0; i < size / width; ++i) {
            u64 words[width];
            for (size_t k = 0; k < width; k += word_lanes) {
                write_vector(words + k, read_vector<WordVector>(digits + 2 * (width * i + k)));
            }
            const auto [lower, upper] = lanes.split(words, 0);
            out[i] = lanes.add(lower, lanes.times(upper, factor));
        }
    }

    void carry() const {
        Root scales[3], weights[3][2];
        for (size_t j = 0; j < 3; ++j) {
            const Lanes& lanes = grids_[j].transform.lanes;
            scales[j] =
                lanes.root(lanes.divisor.multiply(grids_[j].scale(), own_weight(tables_, j)));
            earlier_weights(lanes, tables_, j, weights[j]);
        }
        const MixedRadix radix(tables_);
        const size_t count = shape_.strip / width;
        for_each_strip(crew_, shape_, [&](size_t band, size_t column, size_t worker) {
            Vector* strips[3];
            unroll<3>([&](auto j) {
                const Lanes& lanes = grids_[j].transform.lanes;
                const auto scaled = [scale = lanes.broadcast(scales[j])](const Lanes& own, size_t,
                                                                         Vector x) {
                    return own.times(x, scale);
                };
                strips[j] = space_.buffer(worker, j);
                grids_[j].gather(column, space_.row(j, 0), strips[j]);
                garner_step<j>(lanes, weights[j], strips, shape_.rows() * count, scaled);
            });
            for (size_t row = 0; row * shape_.block + column < terms_; ++row) {
                carry_row(radix, strips, row, column, space_.spills(band)[row]);
            }
        });
    }

    NTT_SHARED void carry_row(const MixedRadix& radix, Vector* const* strips, size_t row,
                              size_t column, Spill& spill) const {
        const size_t first = row * shape_.block + column, size = shape_.strip;
        const Pairs out = {out_.digits + 2 * first};
        prefetch(out.digits, i64(2 * size), 2 * size);
        Pieces pieces;
        for (size_t i = 0; i < size; i += word_lanes) {
            pieces.put(i, radix.at<3>(strips, row * size + i));
        }
        carry_pairs(pieces, lesser(size, terms_ - first), spill, out);
    }
};

template <class Lanes>
void multiply_long(Crew& crew, const Tables& tables, Digits30 a, Digits30 b, u32* out) {
    LongProduct<Lanes>(crew, tables, a, b, out).run();
}

}  // namespace
}  // namespace ntt
