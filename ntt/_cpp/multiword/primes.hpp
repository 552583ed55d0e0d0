// From wide numbers to their residues modulo many primes, and back. Each lane holds another number.
//
// The way back is a sum of multiples of P / p, as Garner's form in kernels/crt.hpp would take a
// modular product for each pair of primes.
#pragma once

#include <new>

#include "../kernels/elementwise.hpp"
#include "modulus.hpp"

namespace ntt {
namespace {

constexpr size_t tile_side = 64;           // numbers whose digits stay in the first-level cache
constexpr size_t numbers_per_task = 1024;  // a multiple of that
using TileRow = u64[tile_side];

// The lanes of each prime.
template <class Lanes>
class AllLanes {
  public:
    AllLanes(const u64* primes, size_t count) {
        for (size_t j = 0; j < count; ++j) new (storage_[j]) Lanes(primes[j]);
    }
    const Lanes& operator[](size_t j) const {
        return *static_cast<const Lanes*>(static_cast<const void*>(storage_[j]));
    }

  private:
    alignas(Lanes) char storage_[NTT_MOST_PRIMES][sizeof(Lanes)];
};

// Calls body(first number, how many, the thread's rows of scratch) for each tile.
template <class Body>
void share_tiles(Crew& crew, size_t numbers, size_t primes, size_t rows, Body body) {
    const Scratch scratch(crew.hire(numbers * primes) * rows * sizeof(TileRow));
    if (!scratch.data) return crew.starve();
    share_range(crew, numbers, numbers_per_task, [&](size_t first, size_t end, size_t worker) {
        TileRow* const own = static_cast<TileRow*>(scratch.data) + worker * rows;
        for (; first < end; first += tile_side) body(first, lesser(tile_side, end - first), own);
    });
}

// ---- Going in ----

// The residues of a tile: each digit times its weight, summed.
template <class Lanes>
void weigh_digits(const Lanes lanes, const TileRow* digit, const typename Lanes::Root* weights,
                  size_t digits, u64* out) {
    constexpr size_t width = Lanes::width, vectors = 4;
    constexpr size_t room = Lanes::roomy ? 3 : 1;  // products that a tight sum can take on
    for (size_t at = 0; at < tile_side; at += vectors * width) {
        typename Lanes::Vector sums[vectors] = {};
        for (size_t d = 0; d < digits;) {
            for (const size_t end = lesser(digits, d + room); d < end; ++d) {
                const auto weight = lanes.broadcast(weights[d]);
                unroll<vectors>([&](auto v) {
                    const auto x = lanes.load(digit[d] + at + v * width);
                    sums[v] = lanes.add(sums[v], lanes.times(x, weight));
                });
            }
            unroll<vectors>([&](auto v) { sums[v] = lanes.shrink(sums[v]); });
        }
        unroll<vectors>([&](auto v) { lanes.store(out + at + v * width, sums[v]); });
    }
}

// A number is the sum of its digits, each times a power of 2^50. Lanes multiply any such digit. In
// two's complement there is one more: 1 if the number is negative, and with a negative weight.
template <class Lanes>
void split(Crew& crew, const u64* primes, Numbers numbers, size_t bits, bool is_signed,
           Matrix out) {
    using Root = typename Lanes::Root;
    constexpr u64 radix = u64(1) << NTT_PRIME_BITS;
    const size_t places = greater(1, divide_up(bits, NTT_PRIME_BITS)), digits = places + is_signed;
    const size_t limbs = places * NTT_PRIME_BITS / 64 + 2;  // each digit reads two
    const AllLanes<Lanes> all_lanes(primes, out.rows);
    const Scratch scratch(out.rows * digits * sizeof(Root));
    if (!scratch.data) return crew.starve();
    Root* const weights = static_cast<Root*>(scratch.data);
    for (size_t j = 0; j < out.rows; ++j) {
        for (u64 d = 0, power = 1; d < digits; ++d) {
            weights[j * digits + d] = all_lanes[j].root(d < places ? power : primes[j] - power);
            power = all_lanes[j].divisor.multiply(power, radix);
        }
    }
    const auto split_tile = [&](size_t first, size_t count, TileRow* rows) {
        TileRow *const limb = rows, *const digit = rows + limbs, &residues = digit[digits];
        if (count < tile_side) std::memset(limb, 0, limbs * sizeof(TileRow));
        size_t i = 0;
        for_each_place(numbers.terms, first, first + count, [&](size_t row, size_t term) {
            const u64* const x = number_at(numbers, row, term);
            const u64 filling = is_signed ? -(x[numbers.limbs - 1] >> 63) : 0;
            for (size_t k = 0; k < limbs; ++k) limb[k][i] = k < numbers.limbs ? x[k] : filling;
            ++i;
        });
        for (size_t d = 0; d < places; ++d) {
            const size_t k = d * NTT_PRIME_BITS / 64, shift = d * NTT_PRIME_BITS % 64;
            for (i = 0; i < tile_side; ++i) {
                digit[d][i] = (limb[k][i] >> shift | limb[k + 1][i] << 1 << (63 - shift)) % radix;
            }
        }
        for (i = 0; is_signed && i < tile_side; ++i) digit[places][i] = limb[limbs - 1][i] >> 63;
        for (size_t j = 0; j < out.rows; ++j) {
            u64* const target = count == tile_side ? row_of(out, j) + first : residues;
            weigh_digits(all_lanes[j], digit, weights + j * digits, digits, target);
            if (count < tile_side) assign(row_of(out, j) + first, count, {residues, count});
        }
    };
    share_tiles(crew, out.terms, out.rows, limbs + digits + 1, split_tile);
}

// ---- Coming out: the explicit Chinese remainder theorem (Montgomery and Silverman, 1990) ----
//
// Let y[j] = residue[j] / (P / p[j]) modulo p[j]. Then x = sum(y[j] * P / p[j]) - q * P, where
// sum(y[j] / p[j]) = q + x / P. For |x| <= P/4, rounding that sum gives q: in doubles, 63 terms
// below 1 leave it within 2^-40. So x modulo anything is a sum of known multiples.
//
// Vectors multiply halves of words. So each y is two *pieces* of 25 bits, and q is one more. A
// *column* sums every piece times 32 bits of its multiple. With at most 63 primes, that is at most
// 127 products below 2^57, which a word holds.
constexpr int piece_bits = 25;
static_assert(2 * piece_bits == NTT_PRIME_BITS &&
              2 * NTT_MOST_PRIMES + 1 <= 1 << (32 - piece_bits));

// The pieces of `count` numbers. They are zero for the rest of the tile.
template <class Lanes>
void cut_pieces(const AllLanes<Lanes>& all_lanes, const typename Lanes::Root* weights,
                const Residues& residues, size_t first, size_t count, TileRow* pieces) {
    double sums[tile_side] = {};
    for (size_t j = 0; j < residues.primes; ++j) {
        const Lanes lanes = all_lanes[j];
        const auto weight = lanes.broadcast(weights[j]);
        u64* __restrict const lower = pieces[2 * j], * __restrict const upper = pieces[2 * j + 1];
        const u64* source = residues.values[j] + first;
        prefetch(source, 2 * tile_side, tile_side);  // the hardware follows only so many streams
        if (count < tile_side) assign(lower, tile_side, {source, count}), source = lower;
        for (size_t i = 0; i < tile_side; i += Lanes::width) {
            lanes.store(lower + i, lanes.times(lanes.load(source + i), weight));
        }
        const double reciprocal = 1 / double(lanes.prime);
        for (size_t i = 0; i < tile_side; ++i) {
            sums[i] += as_double(lower[i]) * reciprocal;
            upper[i] = lower[i] >> piece_bits, lower[i] %= 1 << piece_bits;
        }
    }
    for (size_t i = 0; i < tile_side; ++i) pieces[2 * residues.primes][i] = nearest_word(sums[i]);
}

// The two columns for limb k of the multiples.
inline void sum_columns(const TileRow* pieces, const Numbers& multiples, size_t k, TileRow* out) {
    constexpr size_t width = sizeof(WordVector) / sizeof(u64), vectors = 4;
    for (size_t at = 0; at < tile_side; at += vectors * width) {
        WordVector sums[2][vectors] = {};
        for (size_t r = 0; r < multiples.terms; ++r) {
            const u64 limb = number_at(multiples, 0, r)[k];
            const WordVector lower = WordVector{} + limb, upper = lower >> 32;
            unroll<vectors>([&](auto v) {
                WordVector piece;
                std::memcpy(&piece, pieces[r] + at + v * width, sizeof piece);
                sums[0][v] += multiply_halves(piece, lower);
                sums[1][v] += multiply_halves(piece, upper);
            });
        }
        unroll<2 * vectors>([&](auto i) {
            const WordVector sum = sums[i / vectors][i % vectors];
            std::memcpy(out[i / vectors] + at + i % vectors * width, &sum, sizeof sum);
        });
    }
}

// Calls finish(index, sum) for each number. The sum has one limb more than the multiples, and that
// is below 2^32, as the sum of the pieces is.
template <class Lanes, class Finish>
void for_each_sum(Crew& crew, const Residues& residues, const Numbers& multiples, Finish finish) {
    const AllLanes<Lanes> all_lanes(residues.prime, residues.primes);
    typename Lanes::Root weights[NTT_MOST_PRIMES];
    for (size_t j = 0; j < residues.primes; ++j)
        weights[j] = all_lanes[j].root(residues.weights[j]);
    const size_t limbs = multiples.limbs;
    const auto join_tile = [&](size_t first, size_t count, TileRow* rows) {
        TileRow *const pieces = rows, *const columns = rows + multiples.terms;
        cut_pieces(all_lanes, weights, residues, first, count, pieces);
        for (size_t k = 0; k < limbs; ++k) sum_columns(pieces, multiples, k, columns + 2 * k);
        u64* const sums = reinterpret_cast<u64*>(columns + 2 * limbs);
        for (size_t i = 0; i < count; ++i) {
            u64* const sum = sums + i * (limbs + 1);
            u128 carry = 0;
            for (size_t k = 0; k < limbs; ++k, carry = high(carry)) {
                carry += columns[2 * k][i] + (u128(columns[2 * k + 1][i]) << 32);
                sum[k] = u64(carry);
            }
            sum[limbs] = u64(carry);
        }
        for (size_t i = 0; i < count; ++i) finish(first + i, sums + i * (limbs + 1));
    };
    share_tiles(crew, residues.count, residues.primes, multiples.terms + 3 * limbs + 1, join_tile);
}

template <class Lanes>
void join_signed(Crew& crew, const Residues& residues, Numbers multiples, Numbers out) {
    for_each_sum<Lanes>(crew, residues, multiples, [&](size_t i, const u64* sum) {
        for (size_t k = 0; k < out.limbs; ++k) number_at(out, 0, i)[k] = sum[k];
    });
}

template <class Lanes, size_t N>
void join_aligned(Crew& crew, const Modulus<N>& modulus, const Residues& residues,
                  Numbers multiples, Numbers out) {
    for_each_sum<Lanes>(crew, residues, multiples, [&](size_t i, const u64* limbs) {
        // The sum is below 2^32 * m, so aligned it is below 2^32 * M.
        const Number<N + 1> sum = modulus.to_aligned(read_number<N + 1>(limbs, out.limbs + 1));
        const Number<N> residue = modulus.remainder(part<N, 1>(sum), part<0, N>(sum));
        modulus.write_aligned(number_at(out, 0, i), residue);
    });
}

template <class Lanes>
void join_modulo(Crew& crew, Limbs m, const Residues& residues, Numbers multiples, Numbers out) {
    with_modulus(crew, m, [&](const auto& modulus) {
        join_aligned<Lanes>(crew, modulus, residues, multiples, out);
    });
}

}  // namespace
}  // namespace ntt
