// Python ints and lists to words and back.
//
// Reading a list runs no Python code and keeps the GIL, so nothing can change it meanwhile.
#include "../runtime/arena.hpp"
#include "digits.hpp"
#include "repack.hpp"

namespace ntt {
namespace {

constexpr size_t repack_task = 480 * 64;

struct Signs {
    bool negative = false;  // some value is below 0
    bool large = false;     // some value is at least 2^63
};

// False unless the object is an int in [-2^63, 2^64).
NTT_INLINE bool read_word(PyObject* object, u64& word, Signs& signs) {
    if (!PyLong_Check(object)) return false;
    const IntReader number(object);
    if (number.count > 3 || (number.count == 3 && number.digits[2] >> 4)) return false;
    word = number.count ? number.digits[0] : 0;
    for (size_t i = 1; i < number.count; ++i) word |= u64(number.digits[i]) << (digit_bits * i);
    if (number.negative & (word > u64(1) << 63)) return false;
    signs.negative |= number.negative, signs.large |= !number.negative && word >> 63;
    word = number.negative ? -word : word;
    return true;
}

bool read_words(PyObject* sequence, u64* words, Signs& signs) {
    PyObject** const items = PySequence_Fast_ITEMS(sequence);
    for (Py_ssize_t i = 0, count = PySequence_Fast_GET_SIZE(sequence); i < count; ++i) {
        if (i + 32 < count) __builtin_prefetch(items[i + 32]);
        if (!read_word(items[i], words[i], signs)) return false;
    }
    return !(signs.negative && signs.large);
}

// The dtype that `out` holds the items as, or None if they are not all ints of one word type.
nb::object read_list(nb::handle items, nb::handle out) {
    const Words target(out, true);
    Signs signs;
    const bool read = (PyList_CheckExact(items.ptr()) || PyTuple_CheckExact(items.ptr())) &&
                      size_t(PySequence_Fast_GET_SIZE(items.ptr())) == target.size() &&
                      read_words(items.ptr(), target.flat(), signs);
    return read ? nb::object(nb::str(signs.large ? "u8" : "i8")) : nb::none();
}

template <class Item>
nb::object make_list(size_t count, Item item) {
    const nb::object list = nb::steal(PyList_New(Py_ssize_t(count)));
    if (!list.is_valid()) throw nb::python_error();
    prefer_huge_pages(PySequence_Fast_ITEMS(list.ptr()), count * sizeof(PyObject*));
    for (size_t i = 0; i < count; ++i) {
        PyObject* const value = item(i);
        if (!value) throw nb::python_error();
        PyList_SET_ITEM(list.ptr(), Py_ssize_t(i), value);
    }
    return list;
}

nb::object list_of_words(const u64* words, size_t count, bool is_signed) {
    return make_list(count, [&](size_t i) {
        return is_signed || words[i] >> 63 == 0 ? PyLong_FromLongLong(i64(words[i]))
                                                : PyLong_FromUnsignedLongLong(words[i]);
    });
}

// The int with the given chunks. run(digit count, fill) has fill(first, end) called for all digits.
template <class Run>
nb::object int_from_chunks(const u64* chunks, size_t count, int bits, bool negative, Run run) {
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
    return write_int(size, negative, [&](u32* digits) {
        prefer_huge_pages(digits, size * sizeof(u32));
        run(size, [&](size_t first, size_t end) {
            repack(chunks, count, bits, digits, first, end, digit_bits);
        });
    });
}

template <class Fill>
void share_repacking(size_t workers, size_t count, Fill fill) {
    run_released(workers, [&](Crew& crew) {
        crew.hire(count / 4);
        share_range(crew, count, repack_task,
                    [&](size_t first, size_t end, size_t) { fill(first, end); });
    });
}

void split_int(size_t workers, nb::int_ number, int bits, nb::handle out) {
    require(bits >= 1 && bits <= 64, "bad chunk size");
    const IntReader source(number.ptr());
    const Words target(out, true);
    u64* const chunks = target.flat();
    share_repacking(workers, target.size(), [&](size_t first, size_t end) {
        repack(source.digits, source.count, digit_bits, chunks, first, end, bits);
    });
}

nb::object join_int(size_t workers, nb::handle chunks, int bits, bool negative) {
    require(bits >= 1 && bits <= 64, "bad chunk size");
    const Words source(chunks);
    return int_from_chunks(source.flat(), source.size(), bits, negative,
                           [&](size_t size, auto fill) { share_repacking(workers, size, fill); });
}

// One int for each row of words in two's complement.
nb::object ints_from_rows(nb::handle rows) {
    const Words source(rows);
    const Matrix matrix = source.matrix();
    require(matrix.terms - 1 < max_primes, "bad number of words");
    return make_list(matrix.rows, [&](size_t row) {
        const u64* const words = row_of(matrix, row);
        const bool negative = words[matrix.terms - 1] >> 63;
        u64 magnitude[max_primes], carry = negative;
        for (size_t i = 0; i < matrix.terms; ++i) {
            carry = __builtin_add_overflow(words[i] ^ -u64(negative), carry, &magnitude[i]);
        }
        const auto whole = [](size_t size, auto fill) { fill(0, size); };
        return int_from_chunks(magnitude, matrix.terms, 64, negative, whole).release().ptr();
    });
}

}  // namespace

// The whole of convolve for two short lists of word-sized ints, or None for anything else.
nb::object short_product(const Kernels& kernels, nb::handle a, nb::handle b, nb::handle modulus) {
    constexpr size_t longest = 256;
    u64 words[2][longest], product[2 * longest], m = 0, magnitude[2] = {};
    Signs signs;
    const bool exact = modulus.is_none();
    if (!exact && (!read_word(modulus.ptr(), m, signs) || signs.negative || m == 0)) {
        return nb::none();
    }
    Matrix operand[2];
    Crew crew(1, nullptr);
    for (int k = 0; k < 2; ++k) {
        PyObject* const list = (k ? b : a).ptr();
        const size_t count = PyList_CheckExact(list) ? size_t(PyList_GET_SIZE(list)) : 0;
        if (count - 1 >= longest || !read_words(list, words[k], signs = {})) return nb::none();
        for (size_t i = 0; i < count; ++i) {
            const u64 word = words[k][i];
            magnitude[k] = greater(magnitude[k], signs.negative && word >> 63 ? -word : word);
        }
        if (!exact && (signs.negative || magnitude[k] >= m)) {
            kernels.reduce(crew, words[k], count, signs.negative, m, words[k]);
        }
        operand[k] = {words[k], 1, count, 0};
    }
    const int shorter = operand[1].terms < operand[0].terms;
    // Arithmetic modulo 2^64 is exact if no coefficient can reach 2^63 in magnitude.
    if (exact && u128(magnitude[0]) * magnitude[1] > u64(INT64_MAX) / operand[shorter].terms) {
        return nb::none();
    }
    const size_t count = operand[0].terms + operand[1].terms - 1;
    kernels.schoolbook(crew, operand[!shorter], operand[shorter], m, 0, {product, 1, count, 0});
    return list_of_words(product, count, exact);
}

void bind_ints(nb::module_& module) {
    module.def("read_list", read_list);
    module.def("write_list", [](nb::handle words, bool is_signed) {
        const Words source(words);
        return list_of_words(source.flat(), source.size(), is_signed);
    });
    module.def("split_int", split_int);
    module.def("join_int", join_int);
    module.def("ints_from_rows", ints_from_rows);
}

}  // namespace ntt
