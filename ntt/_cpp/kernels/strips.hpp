// The way into and out of a transform: conversion, fused with the top levels.
//
// A polynomial is a table with one block per row. The top levels only combine entries of the same
// column, so they run on a strip of columns at a time, copied into a buffer that stays in cache.
// Memory is crossed once, and only the kept blocks of a truncated transform ever exist.
//
// A strip is narrow, and asks for the memory of the next, which arrives while the butterflies run.
// That beats strips as large as the cache, and stores that pass it by.
// A thread takes a *band* of adjacent strips.
#pragma once

#include "truncated.hpp"

namespace ntt {
namespace {

template <class Lanes>
class Strips {
    using Vector = typename Lanes::Vector;
    using Factor = typename Lanes::Factor;
    static constexpr size_t width = Lanes::width;
    static constexpr size_t strip_vectors = 1024 / sizeof(Vector);        // in one row
    static constexpr size_t band_vectors = (256 << 10) / sizeof(Vector);  // in all rows
    static constexpr size_t run = 128 / width;  // vectors that are checked and converted together
    static constexpr i64 words_ahead = 256, vectors_ahead = strip_vectors;

  public:
    const Transform<Lanes> transform;
    const size_t block, blocks, kept;  // vectors per block; blocks in all, and those computed
    const size_t leaf;  // vectors per leaf: two where the roots end one level too soon
    const size_t columns, band_columns, bands;  // vectors per row of a strip and of a band; bands

    NTT_SHARED Strips(Field field, Layout layout)
        : transform(field),
          block(layout.block / width),
          blocks(layout.length / layout.block),
          kept(layout.kept / layout.block),
          leaf(blocks * block > 2 * field.count ? 2 : 1),
          columns(lesser(block, blocks == 1 ? band_vectors : strip_vectors)),
          band_columns(lesser(block, greater(columns, band_vectors / blocks))),
          bands(block / band_columns) {
        const Lanes& lanes = transform.lanes;
        const u64 p = lanes.prime;
        one_ = lanes.broadcast(lanes.root(1));
        two_to_32_ = lanes.broadcast(lanes.root((u64(1) << 32) % p));
        u64 bias[width];
        for (u64& word : bias) word = (u64(1) << 63) % p;
        bias_ = lanes.shrink(lanes.load(bias));
        // Leaves divide by 2^leaf_shift, and each level of the inverse doubles.
        u64 scale = power_of_two_modulo(Lanes::leaf_shift, p);
        for (size_t n = blocks * block / leaf; n > 1; n /= 2)
            scale = scale / 2 + scale % 2 * (p / 2 + 1);
        scale_ = lanes.broadcast(lanes.root(scale));
    }

    size_t buffer_size() const { return blocks > 1 ? blocks * columns : 0; }

    // Reads one band of `terms` coefficients, and leaves it in `data` split into blocks.
    NTT_SHARED void spread(size_t band, const u64* words, size_t terms, int form, Vector* buffer,
                           Vector* data) const {
        size_t first = band * band_columns;
        if (blocks == 1) return read(words, terms, first, form, data + first);
        for (const size_t end = first + band_columns; first < end; first += columns) {
            size_t given = 0;
            do {
                read(words, terms, given * block + first, form, buffer + given * columns);
            } while ((++given * block + first) * width < terms);
            forward_truncated(transform, buffer, buffer_size(), columns, 0, given * columns,
                              kept * columns);
            for_each_kept(buffer, data + first, [](Vector& copy, Vector& place) { place = copy; });
        }
    }

    // Joins one band of the blocks, and writes its share of coefficients start..start+terms.
    NTT_SHARED void gather(size_t band, Vector* data, Vector* buffer, size_t start, size_t terms,
                           u64* words) const {
        size_t first = band * band_columns;
        if (blocks == 1) return write(data + first, first, start, terms, words);
        for (const size_t end = first + band_columns; first < end; first += columns) {
            for_each_kept(buffer, data + first, [](Vector& copy, Vector& place) { copy = place; });
            inverse_truncated(transform, buffer, buffer_size(), columns, 0, kept * columns);
            for (size_t i = 0; i < kept; ++i) {
                write(buffer + i * columns, i * block + first, start, terms, words);
            }
        }
    }

  private:
    Factor one_, two_to_32_, scale_;
    Vector bias_;

    // Calls visit(a vector of the buffer, its place in the blocks) throughout the kept rows.
    template <class Visit>
    NTT_INLINE void for_each_kept(Vector* buffer, Vector* strip, Visit visit) const {
        const size_t rows = kept, size = columns, step = block;
        for (size_t i = 0; i < rows; ++i, buffer += size, strip += step) {
            for (size_t c = 0; c < size; ++c) {
                prefetch(strip + c, vectors_ahead, 1);
                visit(buffer[c], strip[c]);
            }
        }
    }

    // A row of a strip, from vector `first` of the coefficients on, as loose residues.
    NTT_SHARED void read(const u64* words, size_t terms, size_t first, int form,
                         Vector* row) const {
        const size_t left = terms - lesser(terms, first * width);
        const size_t whole = lesser(columns, left / width);
        size_t i = 0;
        for (; i < whole; i += lesser(run, whole - i)) {
            convert(words + (first + i) * width, lesser(run, whole - i), form, row + i);
        }
        if (i < columns && left % width) {
            u64 last[width] = {};
            std::memcpy(last, words + (first + i) * width, left % width * sizeof(u64));
            convert(last, 1, form, row + i++);
        }
        for (; i < columns; ++i) row[i] = Vector{};
    }

    NTT_INLINE void convert(const u64* words, size_t count, int form, Vector* out) const {
        const Lanes lanes = transform.lanes;
        prefetch(words, words_ahead, count * width);
        // Most input is reduced anyway. If neither x nor p - 1 - x has its top bit set, x < p.
        u64 outside = 0;
        if (form != NTT_REDUCED) {
            for (size_t i = 0; i < count * width; ++i)
                outside |= words[i] | (lanes.prime - 1 - words[i]);
        }
        if (outside >> 63 == 0) {
            for (size_t i = 0; i < count; ++i) out[i] = lanes.load(words + i * width);
            return;
        }
        const bool is_signed = form == NTT_SIGNED;  // then flipping the top bit adds 2^63
        for (size_t i = 0; i < count; ++i) {
            const auto [lower, upper] = lanes.split(words + i * width, u64(is_signed) << 63);
            // Any 32 bits are tight as they are if the prime is twice as large.
            const Vector low = lanes.prime >> 33 ? lower : lanes.times(lower, one_);
            const Vector x = lanes.add(low, lanes.times(upper, two_to_32_));
            out[i] = is_signed ? lanes.subtract(lanes.shrink(x), bias_) : x;
        }
    }

    // The reverse of `read`, for those of the row's terms that lie in start..start+terms.
    NTT_SHARED void write(const Vector* row, size_t first, size_t start, size_t terms,
                          u64* words) const {
        const Lanes lanes = transform.lanes;
        const Factor scale = scale_;
        const auto store = [&](size_t at, u64* target) {
            lanes.store(target, lanes.times(row[at / width - first], scale));
        };
        const size_t stop = lesser(start + terms, (first + columns) * width);
        for (size_t at = greater(start, first * width); at < stop;) {
            const size_t skipped = at % width, taken = lesser(width - skipped, stop - at);
            if (taken < width) {
                u64 part[width];
                store(at, part);
                std::memcpy(words + (at - start), part + skipped, taken * sizeof(u64));
                at += taken;
            }
            for (; at + width <= stop; at += width) {
                prefetch(words + (at - start), words_ahead, width);
                store(at, words + (at - start));
            }
        }
    }
};

}  // namespace
}  // namespace ntt
