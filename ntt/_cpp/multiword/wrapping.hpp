// Products modulo 2^k - 1 and 2^k + 1, by a weighted transform (Crandall and Fagin, 1994).
//
// Two of the uneven digits multiply to the start of another, or to one bit above it. Weights supply
// that factor of 2: digit j has t^excess(j), where t^n = 2. So a product of polynomials modulo
// x^n - 1 or x^n + 1 gives the result, with no padding.
//
// A table of all weights would be larger than the number. But the excesses of a row and of a column
// add up to that of their term, or to n more. So the weight is theirs, or half of it. In the first
// case the digit is *doubled* instead, and every term gets half of the two weights. Its coefficient
// then comes back doubled too.
//
// The bound. No digit exceeds 2^w, for w = ceil(k / n). A coefficient sums n products, and a weight
// may double or negate each. Doubled once more, it is at most 4n * 4^w in magnitude. A bias of 2^b,
// the least power of two from there up, makes it a natural number of at most 2^(b + 1). The product
// of the primes has to exceed that.
#pragma once

#include "uneven_digits.hpp"
#include "wrapping_shape.hpp"

namespace ntt {
namespace {

// The constants of one prime. Its columns' weights follow them.
template <class Lanes>
struct PrimeWeights {
    struct Row {
        typename Lanes::Root lower, upper;  // for the two halves of a digit
        typename Lanes::Root back;
    };
    Thirds<Lanes> thirds;
    typename Lanes::Vector bias;
    typename Lanes::Root garner[2];
    Row rows[most_rows];
};

// The parts of `ntt_wrapping.weights`.
template <class Lanes>
struct WeightTable {
    using Vector = typename Lanes::Vector;
    static_assert(sizeof(PrimeWeights<Lanes>) <= constant_words * sizeof(u64));

    u64* words;
    size_t block;

    u64* excesses() const { return words; }  // of each column
    PrimeWeights<Lanes>& of(size_t prime) const {
        return *reinterpret_cast<PrimeWeights<Lanes>*>(start_of(prime));
    }
    Vector* weights(size_t prime) const {
        return reinterpret_cast<Vector*>(start_of(prime) + constant_words);
    }
    Vector* inverses(size_t prime) const { return weights(prime) + block / Lanes::width; }
    u64* start_of(size_t prime) const { return words + weight_words(block, prime); }
};

template <class Lanes>
void fill_prime(const Tables& tables, const Wrapping& wrapping, size_t prime, u64 root_of_two,
                u64 cube_root) {
    constexpr size_t width = Lanes::width;
    const GridShape shape = shape_of(wrapping, 1);
    const WeightTable<Lanes> table = {wrapping.weights, shape.block};
    const Grid<Lanes> grid(tables.fields[prime], shape);
    const Lanes& lanes = grid.transform.lanes;
    const u64 p = lanes.prime, half = p / 2 + 1;
    const auto times = [&](u64 x, u64 y) { return lanes.divisor.multiply(x, y); };
    const auto power = [&](u64 x, u64 exponent) {
        u64 result = 1;
        for (; exponent; exponent /= 2, x = times(x, x)) {
            if (exponent % 2) result = times(result, x);
        }
        return result;
    };
    const auto vector_of = [&](auto term) {
        u64 words[width];
        for (size_t i = 0; i < width; ++i) words[i] = term(i);
        return lanes.shrink(lanes.load(words));
    };
    const u64 radix = power(2, Lanes::leaf_shift);  // which each `product` divides by
    const u64 inverse_root = power(root_of_two, p - 2);
    PrimeWeights<Lanes>& own = table.of(prime);

    // From one column to the next, the excess falls by k % n, and gains n where it has to.
    const u64 rest = wrapping.bits % wrapping.length;
    const auto fill_columns = [&](typename Lanes::Vector* out, u64 step, u64 gain) {
        const u64 steps[] = {step, times(step, gain)};
        u64 next = 1;
        for (size_t column = 0; column < shape.block; column += width) {
            *out++ = vector_of([&](size_t i) {
                const u64 weight = next;
                next = times(weight, steps[table.excesses()[column + i] < rest]);
                return weight;
            });
        }
    };
    fill_columns(table.weights(prime), power(inverse_root, rest), 2);
    fill_columns(table.inverses(prime), power(root_of_two, rest), half);

    const u64 scale = times(times(grid.scale(), own_weight(tables, prime)), times(radix, 2));
    for (size_t row = 0; row < shape.rows(); ++row) {
        const u64 excess = excess_of(wrapping, row * shape.block);
        const bool is_negated = wrapping.sign < 0 && row / shape.blocks == 1;
        const u64 sign = is_negated ? p - 1 : 1;
        const u64 weight = times(times(power(root_of_two, excess), sign), times(radix, half));
        own.rows[row].lower = lanes.root(weight);
        own.rows[row].upper = lanes.root(times(weight, u64(1) << 32));
        own.rows[row].back = lanes.root(times(times(power(inverse_root, excess), sign), scale));
    }

    const u64 bias = times(power(2, bias_bits(wrapping)), own_weight(tables, prime));
    own.bias = vector_of([&](size_t) { return bias; });
    earlier_weights(lanes, tables, prime, own.garner);

    const u64 twist = power(cube_root, shape.blocks * shape.block % 3);
    own.thirds.cube_root = lanes.root(cube_root);
    for (size_t r = 1; r <= 2; ++r) {
        for (size_t phase = 0; phase < 3; ++phase) {
            own.thirds.twists[r - 1][phase] = vector_of(
                [&](size_t i) { return times(power(twist, r * (phase * width + i) % 3), radix); });
        }
    }
}

template <class Lanes>
void fill_weights(const Tables& tables, const Wrapping& wrapping, const u64* roots) {
    const size_t block = shape_of(wrapping, 1).block;
    for (size_t j = 0; j < block; ++j) wrapping.weights[j] = excess_of(wrapping, j);
    for (size_t j = 0; j < wrapping.primes; ++j) {
        fill_prime<Lanes>(tables, wrapping, j, roots[2 * j], roots[2 * j + 1]);
    }
}

template <class Lanes>
class WrappingProduct {
    using Vector = typename Lanes::Vector;
    static constexpr size_t width = Lanes::width;

  public:
    WrappingProduct(Crew& crew, const Tables& tables, const Wrapping& wrapping, const u64* a,
                    const u64* b, u64* out)
        : crew_(crew),
          wrapping_(wrapping),
          a_(a),
          b_(b),
          out_{wrapping, out},
          workers_(hire_all(crew)),
          shape_(shape_of(wrapping, workers_)),
          table_{wrapping.weights, shape_.block},
          space_(crew, shape_, wrapping.primes, a == b ? 0 : shape_.rows(), workers_),
          grids_{grid(tables, 0), grid(tables, 1), grid(tables, wrapping.primes - 1)},
          radix_(tables),
          least_(wrapping.bits / wrapping.length),
          rest_(wrapping.bits % wrapping.length),
          bias_bits_(bias_bits(wrapping)) {
        for (size_t row = 0; row < shape_.rows(); ++row) {
            row_offsets_[row] = excess_of(wrapping, row * shape_.block) - wrapping.length;
        }
    }

    void run() const {
        if (crew_.stopped()) return;
        for (size_t prime = 0; prime < wrapping_.primes; ++prime) multiply(prime);
        wrapping_.primes == 2 ? carry<2>() : carry<3>();
        if (!crew_.stopped()) wrap(settle(shape_, space_.spills(), out_, wrapping_.length));
    }

  private:
    Crew& crew_;
    const Wrapping& wrapping_;
    const u64 *const a_, *const b_;
    const UnevenDigits out_;
    const size_t workers_;
    const GridShape shape_;
    const WeightTable<Lanes> table_;
    const Workspace<Vector> space_;
    const Grid<Lanes> grids_[3];
    const MixedRadix radix_;
    const u64 least_, rest_, bias_bits_;  // the first two are k / n and k % n
    u64 row_offsets_[most_rows];  // excess - n. With that of a column, negative means doubled.

    Grid<Lanes> grid(const Tables& tables, size_t prime) const {
        return {tables.fields[prime], shape_, &table_.of(prime).thirds};
    }

    void multiply(size_t prime) const {
        const Grid<Lanes>& grid = grids_[prime];
        const size_t spare = wrapping_.primes;
        const auto spread = [&](const u64* x, size_t rows, size_t column, size_t worker) {
            const auto read_row = [&](size_t row, Vector* out) {
                read(prime, x, row, column, out);
            };
            const auto place = [&](size_t row) { return space_.row(rows, row); };
            grid.spread(column, shape_.blocks, space_.buffer(worker), read_row, place);
        };
        for_each_strip(crew_, shape_, [&](size_t, size_t column, size_t worker) {
            spread(a_, prime, column, worker);
            if (b_ != a_) spread(b_, spare, column, worker);
        });
        share(&crew_, shape_.rows(), [&](size_t row, size_t) {
            grid.multiply(row, space_.row(prime, row), space_.row(b_ == a_ ? prime : spare, row));
        });
    }

    // One row of a strip, as tight residues with their weights.
    NTT_SHARED void read(size_t prime, const u64* x, size_t row, size_t column, Vector* out) const {
        const Lanes lanes = grids_[prime].transform.lanes;
        const auto lower_weight = lanes.broadcast(table_.of(prime).rows[row].lower);
        const auto upper_weight = lanes.broadcast(table_.of(prime).rows[row].upper);
        const Vector* const weights = table_.weights(prime) + column / width;
        const u64* const digits = x + row * shape_.block + column;
        const u64* const excesses = table_.excesses() + column;
        const u64 offset = row_offsets_[row], size = shape_.strip;
        prefetch(digits, i64(size), size);
        const auto sweep = [&](auto residues) NTT_INLINE_LAMBDA {
            for (size_t i = 0; i < size; i += width) {
                u64 words[width];
                for (size_t k = 0; k < width; k += word_lanes) {
                    const WordVector doubled =
                        (read_vector<WordVector>(excesses + i + k) + offset) >> 63;
                    write_vector(words + k, read_vector<WordVector>(digits + i + k) << doubled);
                }
                out[i / width] = lanes.product(residues(words), weights[i / width]);
            }
        };
        if (least_ + 2 < 50) {  // then a doubled digit is below 2^50
            sweep([&](const u64* words) { return lanes.times(lanes.load(words), lower_weight); });
        } else {
            sweep([&](const u64* words) {
                const auto [lower, upper] = lanes.split(words, 0);
                const Vector low = lanes.times(lower, lower_weight);
                return lanes.shrink(lanes.add(low, lanes.times(upper, upper_weight)));
            });
        }
    }

    template <int primes>
    void carry() const {
        for_each_strip(crew_, shape_, [&](size_t band, size_t column, size_t worker) {
            Vector* strips[primes];
            unroll<primes>([&](auto j) {
                strips[j] = space_.buffer(worker, j);
                grids_[j].gather(column, space_.row(j, 0), strips[j]);
            });
            for (size_t row = 0; row < shape_.rows(); ++row) {
                unroll<primes>([&](auto j) { unweigh<j>(strips, row, column); });
                carry_row<primes>(strips, row, column, space_.spills(band)[row]);
                for (Vector*& strip : strips) strip += shape_.strip / width;
            }
        });
    }

    template <int prime>
    NTT_SHARED void unweigh(Vector* const* strips, size_t row, size_t column) const {
        const Lanes& lanes = grids_[prime].transform.lanes;
        const PrimeWeights<Lanes>& own = table_.of(prime);
        const Vector* const inverses = table_.inverses(prime) + column / width;
        const Vector bias = own.bias;
        const auto back = lanes.broadcast(own.rows[row].back);
        const auto residue = [&](const Lanes& local, size_t i, Vector x) NTT_INLINE_LAMBDA {
            return local.shrink(local.add(local.times(local.product(x, inverses[i]), back), bias));
        };
        garner_step<prime>(lanes, own.garner, strips, shape_.strip / width, residue);
    }

    // The low piece borrows from the middle one. So with digits of up to 62 bits, they lie in
    // [-2^62, 0) and (0, 2^62], and a high piece is below 2^6 * n in magnitude.
    template <int primes>
    NTT_SHARED void carry_row(Vector* const* strips, size_t row, size_t column,
                              Spill& spill) const {
        const u64 n = wrapping_.length, least = least_, rest = rest_, bias_bits = bias_bits_;
        const u64 offset = row_offsets_[row], count = shape_.strip;
        const u64* const excesses = table_.excesses() + column;
        u64* const out = out_.digits + row * shape_.block + column;
        prefetch(out, i64(count), count);
        const WordVector one = WordVector{} + 1;
        Pieces pieces;
        alignas(64) u64 sizes[strip_terms];
        for (size_t i = 0; i < count; i += word_lanes) {
            // As in DigitSizes. A step gives 1 if `excess` is negative, and then adds n to it.
            WordVector excess = read_vector<WordVector>(excesses + i) + offset;
            const auto step = [&]() NTT_INLINE_LAMBDA {
                const WordVector is_negative = excess >> 63;
                excess += (n & -is_negative) - rest;
                return is_negative;
            };
            const WordVector doubled = step();
            const WordVector size = least + step();
            const WordVector next_size = least + step();

            const Triple<WordVector> x = radix_.template at<primes>(strips, i);
            const WordVector word0 = x.low | x.middle << 60;
            const WordVector word1 = x.middle >> 4 | x.high << 56;
            const WordVector word2 = x.high >> 8;
            const WordVector cut = doubled + size;  // 8 to 63
            const WordVector above0 = word0 >> cut | word1 << (64 - cut);
            const WordVector above1 = word1 >> cut | word2 << (64 - cut);
            const WordVector low = word0 >> doubled | -(one << size);
            const WordVector middle = (above0 & ((one << next_size) - 1)) + 1;
            const WordVector high = above0 >> next_size | above1 << (64 - next_size);
            pieces.put(i, {low, middle, high - (one << (bias_bits - cut - next_size))});
            write_vector(sizes + i, size);
        }
        spill.carry(
            pieces, count, [&](size_t i) { return sizes[i]; },
            [&](size_t i, u64 digit) { out[i] = digit; });
    }

    // What passed the top comes in at the bottom, as 2^k is `sign`. It is far below 2^k, so then at
    // most 1 passes. A borrow goes round once more, which adds 2^k + 1. A carry stays in the top
    // digit, which it has just made 0.
    void wrap(Spill spill) const {
        const size_t n = wrapping_.length;
        do {
            if (wrapping_.sign < 0) spill = {-spill.next, -spill.after};
            spill.add_to(out_, 0, n);
        } while (i64(spill.next) < 0);
        out_.digits[n - 1] += spill.next << out_.sizes_from(n - 1).next();
    }
};

template <class Lanes>
void multiply_wrapping(Crew& crew, const Tables& tables, const Wrapping& wrapping, const u64* a,
                       const u64* b, u64* out) {
    WrappingProduct<Lanes>(crew, tables, wrapping, a, b, out).run();
}

}  // namespace
}  // namespace ntt
