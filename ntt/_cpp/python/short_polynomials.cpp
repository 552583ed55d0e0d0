// The operators of _engines/native/short_polynomials.py, on few terms modulo a number below 2^64.
//
// Each hands whatever it does not take, bad operands too, to the Python method that it replaces.
#include <cstring>
#include <optional>

#include "lists.hpp"

namespace ntt {
namespace {

constexpr size_t most_terms = 256;      // in an operand or a result, which lie on the stack
constexpr size_t most_products = 2048;  // past this, an engine's vectors repay the way to them

// Residues, lowest first.
struct Polynomial {
    size_t terms;
    u64 words[most_terms];

    u64 operator[](size_t i) const { return i < terms ? words[i] : 0; }

    // False unless there are that many bytes of room.
    bool copy(const void* source, size_t bytes) {
        if (bytes > sizeof words) return false;
        if (bytes) std::memcpy(words, source, bytes);
        terms = bytes / sizeof(u64);
        return true;
    }

    // Without the zeros at the top.
    nb::object bytes() const {
        size_t count = terms;
        while (count > 0 && words[count - 1] == 0) --count;
        const char* const first = reinterpret_cast<const char*>(words);
        return nb::steal(PyBytes_FromStringAndSize(first, Py_ssize_t(count * sizeof(u64))));
    }
};

// ---- Arithmetic ----

u64 residue(u64 word, bool is_signed, u64 m) {
    if (is_signed && word >> 63) return subtract_modulo(0, -word % m, m);
    return word < m ? word : word % m;
}

// The sum of x[i] * y[k - i] modulo m, for i from `first` on.
NTT_INLINE u64 coefficient(const Polynomial& x, const Polynomial& y, size_t k, size_t first, u64 m,
                           const Divisor& divisor) {
    u64 lower = 0, upper = 0;
    if (k >= y.terms) first = greater(first, k - y.terms + 1);
    for (size_t i = first; i < lesser(x.terms, k + 1); ++i) {
        // (m - 1)^2 + 2^64 - 1 < m * 2^64, so the upper word of each step is below m.
        const u128 product = u128(x.words[i]) * y.words[k - i] + lower;
        lower = u64(product), upper = add_modulo(upper, high(product), m);
    }
    return divisor.remainder(upper, lower);
}

// By Euclid's algorithm. The cofactors of x alternate in sign, and their magnitudes are at most m.
std::optional<u64> reciprocal(u64 x, u64 m) {
    u64 upper = m, lower = x, previous = 0, cofactor = 1;
    bool is_negative = false;
    while (lower > 1) {
        previous += upper / lower * cofactor;
        upper %= lower;
        std::swap(upper, lower), std::swap(previous, cofactor);
        is_negative = !is_negative;
    }
    if (lower == 0) return {};
    return is_negative ? m - cofactor : cofactor;
}

// These are false where they decline.

template <u64 (*combine)(u64, u64, u64)>
bool termwise(const Polynomial& x, const Polynomial& y, u64 m, Polynomial& out) {
    const size_t terms = greater(x.terms, y.terms);
    for (size_t i = 0; i < terms; ++i) out.words[i] = combine(x[i], y[i], m);
    out.terms = terms;
    return true;
}

u64 plus(u64 x, u64 y, u64 m) { return add_modulo(x, y, m); }
u64 minus(u64 x, u64 y, u64 m) { return subtract_modulo(x, y, m); }

bool multiply(const Polynomial& x, const Polynomial& y, u64 m, Polynomial& out) {
    out.terms = x.terms && y.terms ? x.terms + y.terms - 1 : 0;
    if (out.terms > most_terms || x.terms * y.terms > most_products) return false;
    const Divisor divisor(m);
    for (size_t k = 0; k < out.terms; ++k) out.words[k] = coefficient(x, y, k, 0, m, divisor);
    return true;
}

// Solves x = quotient * y + remainder for one term after the other, from the top.
bool divide(const Polynomial& x, const Polynomial& y, u64 m, Polynomial& quotient,
            Polynomial& remainder) {
    const std::optional<u64> scale = y.terms ? reciprocal(y[y.terms - 1], m) : std::nullopt;
    if (!scale) return false;
    const Divisor divisor(m);
    const size_t degree = y.terms - 1;
    remainder.terms = lesser(x.terms, degree);
    quotient.terms = x.terms - remainder.terms;
    for (size_t i = quotient.terms; i-- > 0;) {
        const u64 known = coefficient(quotient, y, i + degree, i + 1, m, divisor);
        quotient.words[i] = divisor.multiply(minus(x[i + degree], known, m), *scale);
    }
    for (size_t k = 0; k < remainder.terms; ++k) {
        remainder.words[k] = minus(x[k], coefficient(quotient, y, k, 0, m, divisor), m);
    }
    return true;
}

// ---- Python's objects ----

// The extension serves one class, which lives as long as the process, and so do these.
PyTypeObject* polynomial_class;
PyObject *ring_slot, *terms_slot, *mod_name;

// An invalid object in what follows comes with no exception, unless it is a result.
nb::object read_slot(PyObject* slot, PyObject* owner) {
    PyObject* const value = Py_TYPE(slot)->tp_descr_get(slot, owner, nullptr);
    if (!value) PyErr_Clear();
    return nb::steal(value);
}

bool write_slot(PyObject* slot, PyObject* owner, nb::handle value) {
    return value.is_valid() && Py_TYPE(slot)->tp_descr_set(slot, owner, value.ptr()) == 0;
}

// A built-in int in [1, 2^64), or else 0.
u64 word_modulus(nb::handle mod) {
    u64 m;
    Signs signs;
    const bool is_word = PyLong_CheckExact(mod.ptr()) && read_word(mod.ptr(), m, signs);
    return is_word && !signs.negative ? m : 0;
}

u64 modulus_of(nb::handle ring) {
    return ring.is_valid() ? word_modulus(nb::getattr(ring, mod_name, nb::none())) : 0;
}

// The terms of a polynomial modulo a word are bytes, or an array of words with any stride.
bool read_terms(PyObject* polynomial, Polynomial& out) {
    const nb::object held = read_slot(terms_slot, polynomial);
    PyObject* const terms = held.ptr();
    if (!terms) return false;
    if (PyBytes_CheckExact(terms)) {
        return out.copy(PyBytes_AS_STRING(terms), size_t(PyBytes_GET_SIZE(terms)));
    }
    Py_buffer view;
    if (PyObject_GetBuffer(terms, &view, PyBUF_STRIDES) != 0) return PyErr_Clear(), false;
    const bool fits = view.ndim == 1 && view.itemsize == 8 && size_t(view.shape[0]) <= most_terms;
    out.terms = fits ? size_t(view.shape[0]) : 0;
    for (size_t i = 0; i < out.terms; ++i) {
        const char* const word = static_cast<char*>(view.buf) + Py_ssize_t(i) * view.strides[0];
        std::memcpy(out.words + i, word, sizeof(u64));
    }
    PyBuffer_Release(&view);
    return fits;
}

struct Operands {
    nb::object ring;
    u64 m;
    Polynomial x, y;

    // False unless `self` is of the class itself, and `other` too or an int.
    bool read(PyObject* self, PyObject* other) {
        if (Py_TYPE(self) != polynomial_class) return false;
        ring = read_slot(ring_slot, self);
        m = modulus_of(ring);
        if (m == 0 || !read_terms(self, x)) return false;
        if (PyLong_CheckExact(other)) return read_constant(other);
        if (Py_TYPE(other) != polynomial_class) return false;
        const nb::object other_ring = read_slot(ring_slot, other);
        return (other_ring.is(ring) || modulus_of(other_ring) == m) && read_terms(other, y);
    }

    bool read_constant(PyObject* number) {
        u64 word;
        Signs signs;
        if (!read_word(number, word, signs)) return false;
        y.words[0] = residue(word, signs.negative, m);
        y.terms = y.words[0] ? 1 : 0;
        return true;
    }

    // A new reference to a polynomial over their ring, or null with an exception.
    PyObject* result(const Polynomial& terms) const {
        nb::object made = nb::steal(polynomial_class->tp_alloc(polynomial_class, 0));
        const bool is_whole = made.is_valid() && write_slot(ring_slot, made.ptr(), ring) &&
                              write_slot(terms_slot, made.ptr(), terms.bytes());
        return is_whole ? made.release().ptr() : nullptr;
    }
};

// An operator gives its result, or nothing if it declines.
using Outcome = std::optional<PyObject*>;

template <bool (*operation)(const Polynomial&, const Polynomial&, u64, Polynomial&)>
Outcome arithmetic(const Operands& operands) {
    Polynomial out;
    if (!operation(operands.x, operands.y, operands.m, out)) return {};
    return operands.result(out);
}

enum Wanted { only_quotient, only_remainder, both };

template <Wanted wanted>
Outcome division(const Operands& operands) {
    Polynomial quotient, remainder;
    if (!divide(operands.x, operands.y, operands.m, quotient, remainder)) return {};
    if (wanted != both) return operands.result(wanted == only_quotient ? quotient : remainder);
    const nb::object first = nb::steal(operands.result(quotient));
    const nb::object second = nb::steal(first.is_valid() ? operands.result(remainder) : nullptr);
    return second.is_valid() ? PyTuple_Pack(2, first.ptr(), second.ptr()) : nullptr;
}

template <Outcome (*operation)(const Operands&)>
struct Method {
    static inline PyObject* in_python;
    static inline PyMethodDef definition;

    static PyObject* call(PyObject* self, PyObject* other) {
        Operands operands;
        const Outcome outcome = operands.read(self, other) ? operation(operands) : std::nullopt;
        return outcome ? *outcome : PyObject_CallFunctionObjArgs(in_python, self, other, nullptr);
    }

    static void replace(nb::handle owner, const char* name) {
        in_python = nb::getattr(owner, name).release().ptr();
        definition = {name, call, METH_O, nullptr};
        const nb::object method = nb::steal(PyDescr_NewMethod(polynomial_class, &definition));
        if (!method.is_valid()) throw nb::python_error();
        nb::setattr(owner, name, method);
    }
};

void replace_operators(nb::type_object owner) {
    polynomial_class = reinterpret_cast<PyTypeObject*>(owner.inc_ref().ptr());
    ring_slot = nb::getattr(owner, "_ring").release().ptr();
    terms_slot = nb::getattr(owner, "_terms").release().ptr();
    for (PyObject* slot : {ring_slot, terms_slot}) {
        require(Py_TYPE(slot)->tp_descr_get && Py_TYPE(slot)->tp_descr_set, "expected slots");
    }
    mod_name = PyUnicode_InternFromString("mod");
    if (!mod_name) throw nb::python_error();
    Method<arithmetic<termwise<plus>>>::replace(owner, "__add__");
    Method<arithmetic<termwise<minus>>>::replace(owner, "__sub__");
    Method<arithmetic<multiply>>::replace(owner, "__mul__");
    Method<division<only_quotient>>::replace(owner, "__floordiv__");
    Method<division<only_remainder>>::replace(owner, "__mod__");
    Method<division<both>>::replace(owner, "__divmod__");
}

nb::object short_terms(nb::handle coeffs, nb::handle mod) {
    const u64 m = word_modulus(mod);
    if (m == 0) return nb::none();
    Polynomial out;
    Signs signs;
    out.terms = Items(coeffs).size();
    if (out.terms > most_terms || !read_words(coeffs, out.terms, out.words, signs)) {
        return nb::none();
    }
    for (size_t i = 0; i < out.terms; ++i) out.words[i] = residue(out.words[i], signs.negative, m);
    const nb::object bytes = out.bytes();
    if (!bytes.is_valid()) throw nb::python_error();
    return bytes;
}

}  // namespace

void bind_short_polynomials(nb::module_& module) {
    module.def("replace_operators", replace_operators);
    module.def("short_terms", short_terms, nb::arg().none(), nb::arg().none());
}

}  // namespace ntt
