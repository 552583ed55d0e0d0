// The whole of a short convolution in one call, where planning it in Python would cost the most.
#include "lists.hpp"

namespace ntt {
namespace {

// Beyond so many products of terms, a transform repays its planning. Half as many of full words do.
constexpr size_t most_products = 1 << 16;

struct Factor {
    Matrix row;
    Signs signs;

    u64 magnitude() const {
        const u64* const words = row_of(row, 0);
        u64 most = 0;
        for (size_t i = 0; i < row.terms; ++i) {
            most = greater(most, signs.negative && words[i] >> 63 ? -words[i] : words[i]);
        }
        return most;
    }
};

// write(words, count) of a * b: modulo an int up to `most`, or as int64 if the modulus is None.
// read(operand, words, signs) gives an operand's terms. Returns None for all other work.
template <class Read, class Write>
nb::object short_product(const Kernels& kernels, nb::handle a, nb::handle b, nb::handle modulus,
                         u64 most, Read read, Write write) {
    if (nb::len(a) < nb::len(b)) std::swap(a, b);
    const size_t longer = nb::len(a), shorter = nb::len(b), total = longer + shorter;
    const bool exact = modulus.is_none();
    u64 m = 0;
    Signs signs;
    if (!exact && (!read_word(modulus.ptr(), m, signs) || signs.negative || m - 1 >= most)) {
        return nb::none();
    }
    const size_t limit = m > u64(1) << 32 ? most_products / 2 : most_products;
    if (shorter == 0 || longer > short_terms || longer * shorter > limit) return nb::none();

    const Scratch scratch(2 * total * sizeof(u64));
    u64* const words = static_cast<u64*>(scratch.data);
    Factor x = {{words, 1, longer, 0}, {}}, y = {{words + longer, 1, shorter, 0}, {}};
    if (!read(a, words, x.signs) || !read(b, words + longer, y.signs)) return nb::none();
    // Arithmetic modulo 2^64 is exact if no coefficient can reach 2^63 in magnitude.
    if (exact && u128(x.magnitude()) * y.magnitude() > u64(INT64_MAX) / shorter) return nb::none();
    Crew crew(1, nullptr);
    for (const Factor& each : {x, y}) {
        if (exact || (!each.signs.negative && each.magnitude() < m)) continue;
        u64* const terms = row_of(each.row, 0);
        kernels.reduce(crew, terms, each.row.terms, each.signs.negative, m, terms);
    }
    kernels.schoolbook(crew, x.row, y.row, m, 0, {words + total, 1, total - 1, 0});
    return write(words + total, total - 1);
}

}  // namespace

nb::object short_lists(const Kernels& kernels, nb::handle a, nb::handle b, nb::handle modulus) {
    if (!PyList_CheckExact(a.ptr()) || !PyList_CheckExact(b.ptr())) return nb::none();
    const auto read = [](nb::handle list, u64* words, Signs& signs) {
        return read_words(list.ptr(), words, signs);
    };
    const auto write = [&](const u64* words, size_t count) {
        return list_of_words(words, count, modulus.is_none());
    };
    return short_product(kernels, a, b, modulus, UINT64_MAX, read, write);
}

nb::object short_arrays(const Kernels& kernels, nb::handle a, nb::handle b, nb::handle modulus) {
    const auto read = [](nb::handle array, u64* words, Signs& signs) {
        const Words source(array);
        require(source.size() == nb::len(array), "expected one axis");
        const u64* const given = source.flat();
        u64 bits = 0;
        for (size_t i = 0, count = source.size(); i < count; ++i) bits |= words[i] = given[i];
        signs.negative = bits >> 63;
        return true;
    };
    const auto write = [](const u64* words, size_t count) {
        return nb::bytearray(words, count * sizeof(u64));
    };
    return short_product(kernels, a, b, modulus, u64(1) << 63, read, write);
}

}  // namespace ntt
