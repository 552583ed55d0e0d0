// The whole of a short convolution in one call, where planning it in Python would cost the most.
#include "lists.hpp"

namespace ntt {
namespace {

struct Factor {
    u64 words[short_terms];
    size_t count = 0;
    Signs signs;

    bool read_list(nb::handle list) {
        count = PyList_CheckExact(list.ptr()) ? size_t(PyList_GET_SIZE(list.ptr())) : 0;
        return count - 1 < short_terms && read_words(list.ptr(), words, signs);
    }

    bool read_int64(nb::handle array) {
        const Words source(array);
        count = source.size();
        if (count - 1 >= short_terms) return false;
        const u64* const given = source.flat();
        for (size_t i = 0; i < count; ++i) signs.negative |= (words[i] = given[i]) >> 63;
        return true;
    }

    u64 magnitude() const {
        u64 most = 0;
        for (size_t i = 0; i < count; ++i) {
            most = greater(most, signs.negative && words[i] >> 63 ? -words[i] : words[i]);
        }
        return most;
    }

    Matrix row() { return {words, 1, count, 0}; }
};

// Writes a * b modulo an int up to `most`, or as int64 for None. False if that cannot be done.
bool multiply(const Kernels& kernels, Factor& a, Factor& b, nb::handle modulus, u64 most,
              u64* product) {
    if (a.count < b.count) return multiply(kernels, b, a, modulus, most, product);
    Crew crew(1, nullptr);
    u64 m = 0;
    if (modulus.is_none()) {
        // Arithmetic modulo 2^64 is exact if no coefficient can reach 2^63 in magnitude.
        if (u128(a.magnitude()) * b.magnitude() > u64(INT64_MAX) / b.count) return false;
    } else {
        Signs signs;
        if (!read_word(modulus.ptr(), m, signs) || signs.negative || m - 1 >= most) return false;
        for (Factor* x : {&a, &b}) {
            if (x->signs.negative || x->magnitude() >= m) {
                kernels.reduce(crew, x->words, x->count, x->signs.negative, m, x->words);
            }
        }
    }
    kernels.schoolbook(crew, a.row(), b.row(), m, 0, {product, 1, a.count + b.count - 1, 0});
    return true;
}

}  // namespace

nb::object short_lists(const Kernels& kernels, nb::handle a, nb::handle b, nb::handle modulus) {
    Factor x, y;
    u64 product[2 * short_terms];
    if (!x.read_list(a) || !y.read_list(b)) return nb::none();
    if (!multiply(kernels, x, y, modulus, UINT64_MAX, product)) return nb::none();
    return list_of_words(product, x.count + y.count - 1, modulus.is_none());
}

nb::object short_arrays(const Kernels& kernels, nb::handle a, nb::handle b, nb::handle modulus) {
    Factor x, y;
    u64 product[2 * short_terms];
    if (!x.read_int64(a) || !y.read_int64(b)) return nb::none();
    if (!multiply(kernels, x, y, modulus, u64(1) << 63, product)) return nb::none();
    return nb::bytearray(product, 8 * (x.count + y.count - 1));
}

}  // namespace ntt
