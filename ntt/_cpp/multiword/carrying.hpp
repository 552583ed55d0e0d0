// From the strips of a product, modulo two or three primes, to its digits.
//
// Vectors do the Chinese remainder theorem, and cut each coefficient into three pieces: for its own
// digit and the next two. What is left for scalar code is one short chain of additions.
#pragma once

#include "../runtime/arena.hpp"
#include "grid.hpp"

namespace ntt {
namespace {

constexpr size_t word_lanes = sizeof(WordVector) / sizeof(u64);

// Garner's step for prime j, in place: strips[j] gets the words dj of d0 + p0 * (d1 + p1 * d2).
// residue(lanes, i, x) makes vector i, which is x, into a tight multiple of `own_weight`.
template <int j, class Lanes, class Vector, class Residue>
NTT_INLINE void garner_step(const Lanes lanes, const typename Lanes::Root* weights,
                            Vector* const* strips, size_t count, Residue residue) {
    typename Lanes::Factor factors[j + 1];
    const u64* earlier[j + 1];
    for (int k = 0; k < j; ++k) {
        factors[k] = lanes.broadcast(weights[k]);
        earlier[k] = reinterpret_cast<const u64*>(strips[k]);
    }
    Vector* const data = strips[j];
    for (size_t i = 0; i < count; ++i) {
        Vector sum = residue(lanes, i, data[i]);
        for (int k = 0; k < j; ++k) {
            const Vector part = lanes.times(lanes.load(earlier[k] + i * Lanes::width), factors[k]);
            sum = lanes.shrink(lanes.add(sum, part));
        }
        lanes.store(reinterpret_cast<u64*>(data + i), sum);
    }
}

// The weights of Garner's steps: of residue j in digit j, and of the digits before it.
inline u64 own_weight(const Tables& tables, size_t j) {
    return tables.weights[j * (j + 1) / 2 + j];
}
template <class Lanes>
void earlier_weights(const Lanes& lanes, const Tables& tables, size_t j,
                     typename Lanes::Root* out) {
    for (size_t k = 0; k < j; ++k) out[k] = lanes.root(tables.weights[j * (j + 1) / 2 + k]);
}

template <class Word>
struct Triple {
    Word low, middle, high;
};

// Multiplies out d0 + p0 * d1 + p0 * p1 * d2, in columns of 30 bits. Each d and each prime is below
// 2^50, so a column sums at most four products below 2^60 and a carry.
class MixedRadix {
  public:
    explicit MixedRadix(const Tables& tables) {
        const u64 first = tables.fields[0].prime;
        const u128 both = u128(first) * tables.fields[1].prime;
        for (int i = 0; i < 2; ++i) p_[i] = WordVector{} + (first >> 30 * i & mask);
        for (int i = 0; i < 4; ++i) q_[i] = WordVector{} + (u64(both >> 30 * i) & mask);
    }

    // The numbers from term i of the strips on, in base 2^60. With two primes there is no d2.
    template <int primes, class Vector>
    NTT_INLINE Triple<WordVector> at(Vector* const* strips, size_t i) const {
        const auto digit = [&](int j) {
            return read_vector<WordVector>(reinterpret_cast<const u64*>(strips[j]) + i);
        };
        WordVector columns[5] = {digit(0)};
        const auto add = [&](WordVector d, const WordVector* factor, int size) NTT_INLINE_LAMBDA {
            const WordVector lower = d & mask, upper = d >> 30;
            for (int k = 0; k < size; ++k) {
                columns[k] += multiply_halves(lower, factor[k]);
                columns[k + 1] += multiply_halves(upper, factor[k]);
            }
        };
        add(digit(1), p_, 2);
        if constexpr (primes == 3) add(digit(2), q_, 4);
        for (int k = 0; k < 4; ++k) {
            columns[k + 1] += columns[k] >> 30;
            columns[k] &= mask;
        }
        return {columns[0] | columns[1] << 30, columns[2] | columns[3] << 30, columns[4]};
    }

  private:
    static constexpr u64 mask = (1 << 30) - 1;
    WordVector p_[2], q_[4];
};

constexpr size_t lead = 8;  // free words before a row of pieces, which keep it on a cache line

// The pieces of one row of a strip, in two's complement.
struct Pieces {
    alignas(64) u64 words[3][lead + strip_terms];

    u64* low() { return words[0] + lead; }
    u64* middle() { return words[1] + lead; }
    u64* high() { return words[2] + lead; }

    NTT_INLINE void put(size_t i, const Triple<WordVector>& pieces) {
        write_vector(low() + i, pieces.low);
        write_vector(middle() + i, pieces.middle);
        write_vector(high() + i, pieces.high);
    }
};

NTT_INLINE u64 lowest_bits(u64 x, u64 bits) { return x & ((u64(1) << bits) - 1); }

// What a run of digits leaves for the next digit, and for the one after it.
struct Spill {
    u64 next = 0, after = 0;

    // Calls put(i, digit) for digits of bits(i) bits. The caller sees to it that a low piece, the
    // middle one before it, the high one before that and a carry sum to less than 2^63 in
    // magnitude.
    template <class Bits, class Put>
    NTT_INLINE void carry(Pieces& pieces, size_t count, Bits bits, Put put) {
        u64 first = next, second = after, carry = 0;
        NTT_UNROLL(4)
        for (size_t i = 0; i < count; ++i) {
            const u64 sum = pieces.low()[i] + first + carry, size = bits(i);
            first = pieces.middle()[i] + second;
            second = pieces.high()[i];
            carry = u64(i64(sum) >> size);
            put(i, lowest_bits(sum, size));
        }
        next = first + carry, after = second;
    }

    // Adds this to digits first..end of a number, and becomes what that leaves.
    template <class Number>
    void add_to(const Number& number, size_t first, size_t end) {
        auto sizes = number.sizes_from(first);
        for (size_t j = first; j < end && (next | after); ++j) {
            const u64 size = sizes.next(), sum = number.get(j) + lowest_bits(next, size);
            number.put(j, lowest_bits(sum, size));
            next = u64(i64(next) >> size) + (sum >> size) + after;
            after = 0;
        }
    }
};

// Each band began each row with nothing to carry. This adds their spills, which lie band by band,
// to a number of `count` digits, and returns what passes its end. It visits no digit twice.
template <class Number>
Spill settle(const GridShape& shape, const Spill* spills, const Number& number, size_t count) {
    Spill pending;
    for (size_t row = 0; row < shape.rows(); ++row) {
        for (size_t band = 0; band < shape.bands; ++band) {
            const size_t first = row * shape.block + band * shape.band();
            pending.add_to(number, first, lesser(count, first + shape.band()));
            pending.next += spills[band * shape.rows() + row].next;
            pending.after += spills[band * shape.rows() + row].after;
        }
    }
    return pending;
}

// The memory of one product: rows for each prime, more for the second factor, and for each thread a
// buffer for each prime.
template <class Vector>
class Workspace {
    static constexpr size_t width = sizeof(Vector) / sizeof(u64);

  public:
    Workspace(Crew& crew, const GridShape& shape, size_t primes, size_t spare_rows, size_t workers)
        : shape_(shape),
          buffer_terms_((primes - 1) * shape.rows() * shape.strip + shape.buffer()),
          row_terms_((primes * shape.rows() + spare_rows) * shape.stride),
          terms_(row_terms_ + workers * buffer_terms_),
          scratch_(rounded(terms_ * sizeof(u64) + shape.bands * shape.rows() * sizeof(Spill))) {
        if (!scratch_.data) {
            crew.starve();
            return;
        }
        for (size_t i = 0; i < shape.bands * shape.rows(); ++i) spills()[i] = Spill();
    }

    // The spare rows follow those of the last prime.
    Vector* row(size_t prime, size_t index) const {
        return at((prime * shape_.rows() + index) * shape_.stride);
    }
    // Only the kept rows of a strip last, so the next prime's buffer starts after those.
    Vector* buffer(size_t worker, size_t prime = 0) const {
        return at(row_terms_ + worker * buffer_terms_ + prime * shape_.rows() * shape_.strip);
    }
    Spill* spills(size_t band = 0) const {
        return reinterpret_cast<Spill*>(at(terms_)) + band * shape_.rows();
    }

  private:
    const GridShape shape_;
    const size_t buffer_terms_, row_terms_, terms_;
    const Scratch scratch_;

    // Products of many sizes then share a few blocks of the arena, and so touch fewer new pages.
    static size_t rounded(size_t bytes) {
        const bool is_kept = bytes > NTT_ARENA_CAPACITY / 16 && bytes <= NTT_ARENA_CAPACITY / 2;
        return is_kept ? size_t(2) << floor_log2(bytes - 1) : bytes;
    }

    Vector* at(size_t term) const { return static_cast<Vector*>(scratch_.data) + term / width; }
};

// The caller has weighed the cost of threads, so a product takes all that its call allows.
inline size_t hire_all(Crew& crew) { return crew.hire(~size_t(0)); }

}  // namespace
}  // namespace ntt
