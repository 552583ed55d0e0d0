// Digits of 30 bits, two to a word: reading them, carrying into them, and their product by a word.
#pragma once

#include "carrying.hpp"
#include "table.hpp"

namespace ntt {
namespace {

struct Pairs {
    struct Sizes {
        u64 next() const { return 60; }
    };
    static constexpr u64 mask = (1 << 30) - 1;
    u32* digits;

    Sizes sizes_from(size_t) const { return {}; }
    u64 get(size_t j) const { return digits[2 * j] | u64(digits[2 * j + 1]) << 30; }
    NTT_INLINE void put(size_t j, u64 pair) const {
        digits[2 * j] = u32(pair & mask), digits[2 * j + 1] = u32(pair >> 30);
    }
};

// As Spill::carry, but each pair takes its carry from the sum below it, as if that had got none
// itself. Where that overflows, as it does once in 2^58 random pairs, this declines.
inline bool carry_in_vectors(Pieces& pieces, size_t count, Spill& spill, u32* out) {
    constexpr u64 mask = (u64(1) << 60) - 1;
    const auto at = [](const u64* words) { return read_vector<WordVector>(words); };
    alignas(64) u64 line[lead + strip_terms];
    u64* const sums = line + lead;
    pieces.middle()[-1] = spill.next, pieces.high()[-1] = spill.after;
    pieces.high()[-2] = sums[-1] = 0;
    for (size_t i = 0; i < count; i += word_lanes) {
        const WordVector earlier = at(pieces.middle() + i - 1) + at(pieces.high() + i - 2);
        write_vector(sums + i, at(pieces.low() + i) + earlier);
    }
    WordVector bits = {};
    for (size_t i = 0; i < count; i += word_lanes) {
        const WordVector pair = (at(sums + i) & mask) + (at(sums + i - 1) >> 60);
        write_vector(out + 2 * i, (pair & Pairs::mask) | pair >> 30 << 32);
        bits |= pair;
    }
    u64 words[word_lanes], all = 0;
    write_vector(words, bits);
    for (u64 word : words) all |= word;
    if (all > mask) return false;
    spill.next = pieces.middle()[count - 1] + pieces.high()[count - 2] + (sums[count - 1] >> 60);
    spill.after = pieces.high()[count - 1];
    return true;
}

// For pieces that are not negative.
inline void carry_pairs(Pieces& pieces, size_t count, Spill& spill, Pairs out) {
    if (count % lead == 0 && carry_in_vectors(pieces, count, spill, out.digits)) return;
    spill.carry(
        pieces, count, [](size_t) { return u64(60); },
        [&](size_t i, u64 pair) { out.put(i, pair); });
}

// The digits of `count` pairs from `first` on. Where x ends sooner, they are a copy in `padded`.
NTT_INLINE const u32* pairs_from(Digits30 x, size_t first, size_t count, u32* padded) {
    const size_t start = lesser(x.count, 2 * first), size = 2 * count;
    if (x.count - start >= size) {
        prefetch(x.data + start, i64(size), size);
        return x.data + start;
    }
    std::memset(padded, 0, size * sizeof(u32));
    if (start < x.count) std::memcpy(padded, x.data + start, (x.count - start) * sizeof(u32));
    return padded;
}

// The factor has digits of 30, 30 and 4 bits. So the pieces are below 2^61, 2^62 and 2^4.
inline void multiply_by_word(Digits30 a, u64 factor, u32* out) {
    constexpr u64 mask = Pairs::mask;
    WordVector digits[3];
    for (int k = 0; k < 3; ++k) digits[k] = WordVector{} + (factor >> 30 * k & mask);
    const size_t terms = divide_up(a.count, 2) + 2;
    Spill spill;
    for (size_t first = 0; first < terms; first += strip_terms) {
        const size_t count = lesser(strip_terms, terms - first);
        u32 padded[2 * strip_terms];
        const u32* const pairs = pairs_from(a, first, divide_up(count, lead) * lead, padded);
        Pieces pieces;
        for (size_t i = 0; i < count; i += word_lanes) {
            const WordVector lower = read_vector<WordVector>(pairs + 2 * i), upper = lower >> 32;
            WordVector columns[4] = {};
            for (int k = 0; k < 3; ++k) {
                columns[k] += multiply_halves(lower, digits[k]);
                columns[k + 1] += multiply_halves(upper, digits[k]);
            }
            const WordVector low = columns[0] + ((columns[1] & mask) << 30);
            const WordVector middle = (columns[1] >> 30) + columns[2] + ((columns[3] & mask) << 30);
            pieces.put(i, {low, middle, columns[3] >> 30});
        }
        carry_pairs(pieces, count, spill, {out + 2 * first});
    }
}

}  // namespace
}  // namespace ntt
