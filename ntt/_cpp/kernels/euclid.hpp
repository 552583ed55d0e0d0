// Single steps of Euclid's algorithm on polynomials modulo a prime: the base of the half-GCD.
#pragma once

#include "../lanes/lanes.hpp"
#include "../runtime/arena.hpp"
#include "../runtime/crew.hpp"

namespace ntt {
namespace {

// 1 / x modulo a prime, for 0 < x < prime. The cofactors alternate in sign, and stay below it.
inline u64 prime_inverse(u64 x, u64 prime) {
    u64 cofactor = 1, other = 0;  // x is cofactor times the given one, and y is -other times that
    for (u64 y = prime;;) {
        if (x <= 1) return cofactor;
        other += y / x * cofactor, y %= x;
        if (y <= 1) return prime - other;
        cofactor += x / y * other, x %= y;
    }
}

// A polynomial in lanes, tight, with a vector of zeros after its last term.
template <class Lanes>
struct LaneTerms {
    using Vector = typename Lanes::Vector;
    static constexpr size_t width = Lanes::width;

    Vector* data;

    void read(const Lanes& lanes, const u64* words, size_t terms) const {
        for (size_t i = 0; i <= divide_up(terms, width); ++i) {
            u64 part[width] = {};
            for (size_t j = i * width; j < lesser(terms, (i + 1) * width); ++j) {
                part[j % width] = words[j];
            }
            data[i] = lanes.shrink(lanes.load(part));
        }
    }

    void write(const Lanes& lanes, u64* words, size_t terms) const {
        for (size_t i = 0; i < terms; i += width) {
            u64 part[width];
            lanes.store(part, data[i / width]);
            std::memcpy(words + i, part, lesser(width, terms - i) * sizeof(u64));
        }
    }

    u64 term(const Lanes& lanes, size_t index) const {
        u64 part[width];
        lanes.store(part, data[index / width]);
        return part[index % width];
    }

    // Takes away factor * x^shift * other, where that has no terms past `degree`.
    void subtract(const Lanes lanes, LaneTerms other, size_t degree, u64 factor,
                  size_t shift) const {
        const auto multiplier = lanes.broadcast(lanes.root(factor));
        auto* target = reinterpret_cast<typename Lanes::Word*>(data) + shift;
        for (size_t i = 0; i <= degree / width; ++i, target += width) {
            const Vector product = lanes.times(other.data[i], multiplier);
            write_vector(target,
                         lanes.shrink(lanes.subtract(read_vector<Vector>(target), product)));
        }
    }
};

// Replaces the two rows (upper, lower) by (lower, upper modulo lower) until the highest term of
// the lower is below `floor`. Both are read as polynomials, and the upper has the full degree.
// A third row notes the highest term of each divisor.
template <class Lanes>
void euclid(Crew& crew, Matrix rows, size_t floor, u64 prime) {
    using Vector = typename Lanes::Vector;
    const Lanes lanes(prime);
    const Divisor divisor(prime);
    const size_t size = divide_up(rows.terms, Lanes::width) + 1;
    const Scratch scratch(2 * size * sizeof(Vector));
    if (!scratch.data) return crew.starve();
    LaneTerms<Lanes> upper = {static_cast<Vector*>(scratch.data)}, lower = {upper.data + size};
    upper.read(lanes, row_of(rows, 0), rows.terms);
    lower.read(lanes, row_of(rows, 1), rows.terms);
    for (size_t high = rows.terms - 1, low = high;; high = low) {
        while (low >= floor && lower.term(lanes, low) == 0) --low;
        if (low < floor) break;
        const u64 lead = lower.term(lanes, low), scale = prime_inverse(lead, prime);
        if (rows.rows > 2) row_of(rows, 2)[low] = lead;
        for (size_t shift = high - low + 1; shift-- > 0;) {
            const u64 factor = divisor.multiply(upper.term(lanes, low + shift), scale);
            upper.subtract(lanes, lower, low, factor, shift);
        }
        const LaneTerms<Lanes> remainder = upper;
        upper = lower, lower = remainder;
    }
    upper.write(lanes, row_of(rows, 0), rows.terms);
    lower.write(lanes, row_of(rows, 1), rows.terms);
}

}  // namespace
}  // namespace ntt
