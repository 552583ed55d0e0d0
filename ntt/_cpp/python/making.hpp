// Making a Python int from pieces of any width.
#pragma once

#include <algorithm>

#include "../kernels/repack.hpp"
#include "digits.hpp"

namespace ntt {
namespace {

// The int with the given chunks. If it is long, fill(chunk count, digits, digit count) makes it.
template <class Chunk, class Fill>
nb::object int_from_chunks(const Chunk* chunks, size_t count, int bits, bool negative, Fill fill) {
    while (count > 0 && chunks[count - 1] == 0) --count;
    const size_t length = count ? (count - 1) * bits + floor_log2(chunks[count - 1]) + 1 : 0;
    if (length <= 63) {
        u64 word;
        repack_any(chunks, count, bits, &word, 0, 1, 64);
        const nb::object number = nb::steal(PyLong_FromLongLong(negative ? -i64(word) : i64(word)));
        if (!number.is_valid()) throw nb::python_error();
        return number;
    }
    const size_t size = divide_up(length, digit_bits);
    return write_trimmed(&PyLong_Type, size, negative,
                         [&](u32* digits) { fill(count, digits, size); });
}

// These two are for ints that are too short to afford a call to a kernel.
inline nb::object int_from_words(const u64* words, size_t count, bool negative) {
    const auto fill = [&](size_t used, u32* digits, size_t size) {
        repack(words, used, 64, digits, 0, size, digit_bits);
    };
    return int_from_chunks(words, count, 64, negative, fill);
}

inline nb::object int_from_digits(const u32* source, size_t count, bool negative) {
    const auto fill = [&](size_t, u32* digits, size_t size) { std::copy_n(source, size, digits); };
    return int_from_chunks(source, count, digit_bits, negative, fill);
}

}  // namespace
}  // namespace ntt
