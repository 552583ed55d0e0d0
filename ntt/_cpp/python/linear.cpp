// Signs, sizes and Python's rounding, around the loops of digit_loops.hpp.
#include "linear.hpp"

#include <algorithm>
#include <optional>

#include "../multiword.h"
#include "digit_loops.hpp"

namespace ntt::linear {
namespace {

// Operators belong to no engine, as all give the same results.
Engine fastest;
constexpr size_t unvectorised_digits = 32;  // two of the widest vectors

Magnitude magnitude(const IntReader& x) { return {x.digits, x.count}; }

u64 word_of(const IntReader& x) {
    u64 word = 0;
    for (size_t i = x.count; i-- > 0;) word = word << digit_bits | x.digits[i];
    return word;
}

nb::object from_word(PyTypeObject* type, u64 word, bool negative) {
    return write_trimmed(type, 3, negative, [&](u32* out) {
        put_pair(out, 0, word);
        out[2] = u32(word >> pair_bits);
    });
}

nb::object signed_sum(Engine engine, PyTypeObject* type, PyObject* x, PyObject* y, bool negates) {
    const IntReader first(x), second(y);
    const bool cancels = first.negative != (second.negative != negates);
    Magnitude a = magnitude(first), b = magnitude(second);
    const bool swaps = cancels ? is_below(a, b) : a.count < b.count;
    if (swaps) std::swap(a, b);
    return write_trimmed(type, a.count + 1, first.negative != (cancels && swaps), [&](u32* out) {
        if (b.count <= unvectorised_digits) {
            return cancels ? add_digits<-1>(a, b, out) : add_digits<1>(a, b, out);
        }
        ntt_call call = {engine.handle, 1, nullptr, nullptr};
        raise_for(ntt_add_long(&call, &a, &b, cancels, out), call);
    });
}

// None for a count that is negative, or that no memory could serve.
std::optional<size_t> shift_count(PyObject* bits) {
    const IntReader count(bits);
    if (count.negative || count.count > 2 || word_of(count) >> 48) return {};
    return word_of(count);
}

nb::object by_word(Engine engine, PyTypeObject* type, const IntReader& x, const IntReader& word) {
    const ntt_digits30 a = {x.digits, x.count};
    return write_trimmed(type, x.count + x.count % 2 + 4, x.negative != word.negative,
                         [&](u32* out) {
                             ntt_call call = {engine.handle, 1, nullptr, nullptr};
                             raise_for(ntt_multiply_by_word(&call, &a, word_of(word), out), call);
                         });
}

// These two are for tests, which so reach every engine.
nb::object add_on(Engine engine, nb::int_ x, nb::int_ y) {
    return signed_sum(engine, &PyLong_Type, x.ptr(), y.ptr(), false);
}

nb::object multiply_on(Engine engine, nb::int_ x, nb::int_ word) {
    const IntReader a(x.ptr()), b(word.ptr());
    require(is_word(b), "expected a word");
    return by_word(engine, &PyLong_Type, a, b);
}

bool is_word_divisor(const IntReader& y) { return y.count > 0 && is_word(y); }

// Python rounds a negative quotient down, and gives the remainder the sign of the divisor.
nb::object quotient_by_word(PyTypeObject* type, const IntReader& x, const IntReader& y, u64& rest) {
    const bool negative = x.negative != y.negative;
    return write_trimmed(type, x.count + 1, negative, [&](u32* out) {
        rest = WordDivision(word_of(y)).divide(magnitude(x), out);
        out[x.count] = 0;
        if (negative && rest) increment(out);
    });
}

nb::object signed_rest(PyTypeObject* type, const IntReader& x, const IntReader& y, u64 rest) {
    return from_word(type, rest && x.negative != y.negative ? word_of(y) - rest : rest, y.negative);
}

// x & (2^bits - 1).
nb::object lowest(nb::int_ number, size_t bits) {
    const IntReader x(number.ptr());
    if (x.negative) {
        const nb::int_ one(1);
        const nb::object mask = (one << nb::int_(bits)) - one;
        return builtin<&PyNumberMethods::nb_and>(&PyLong_Type, number.ptr(), mask.ptr());
    }
    const size_t whole = lesser(x.count, bits / digit_bits);
    return write_trimmed(&PyLong_Type, whole + 1, false, [&](u32* out) {
        copy_digits(x.digits, whole, out);
        out[whole] = whole < x.count ? x.digits[whole] & ((1u << bits % digit_bits) - 1) : 0;
    });
}

template <Operator function>
nb::object on_ints(nb::int_ x, nb::int_ y) {
    return function(&PyLong_Type, x.ptr(), y.ptr());
}

}  // namespace

bool is_word(const IntReader& x) {
    return x.count < 3 || (x.count == 3 && x.digits[2] >> (64 - pair_bits) == 0);
}

nb::object add(PyTypeObject* type, PyObject* x, PyObject* y) {
    return signed_sum(fastest, type, x, y, false);
}

nb::object subtract(PyTypeObject* type, PyObject* x, PyObject* y) {
    return signed_sum(fastest, type, x, y, true);
}

nb::object shift_left(PyTypeObject* type, PyObject* x, PyObject* bits) {
    const IntReader a(x);
    const std::optional<size_t> count = shift_count(bits);
    if (!count || a.count == 0) return builtin<&PyNumberMethods::nb_lshift>(type, x, bits);
    const size_t whole = *count / digit_bits;
    const int part = int(*count % digit_bits);
    return write_trimmed(type, whole + a.count + 1, a.negative, [&](u32* out) {
        std::fill_n(out, whole, 0);
        out[whole] = a.digits[0] << part & digit_mask;
        shift_digits(magnitude(a), digit_bits - part, out + whole + 1);
    });
}

nb::object shift_right(PyTypeObject* type, PyObject* x, PyObject* bits) {
    const IntReader a(x);
    const std::optional<size_t> count = shift_count(bits);
    if (!count || *count / digit_bits >= a.count) {
        return builtin<&PyNumberMethods::nb_rshift>(type, x, bits);
    }
    const size_t whole = *count / digit_bits, kept = a.count - whole;
    const int part = int(*count % digit_bits);
    const auto loses_bits = [&] {
        const auto is_set = [](u32 digit) { return digit != 0; };
        return a.digits[whole] % (1u << part) || std::any_of(a.digits, a.digits + whole, is_set);
    };
    return write_trimmed(type, kept + 1, a.negative, [&](u32* out) {
        shift_digits({a.digits + whole, kept}, part, out);
        out[kept] = 0;
        if (a.negative && loses_bits()) increment(out);  // Python rounds down
    });
}

nb::object multiply(PyTypeObject* type, PyObject* x, PyObject* y) {
    const IntReader first(x), second(y);
    const bool swaps = first.count < second.count;
    const IntReader &a = swaps ? second : first, &b = swaps ? first : second;
    if (a.count > unvectorised_digits && is_word(b)) return by_word(fastest, type, a, b);
    if (a.count > 2 * most_pairs || b.count == 0) {
        return builtin<&PyNumberMethods::nb_multiply>(type, x, y);
    }
    return write_trimmed(type, a.count + b.count + 2, a.negative != b.negative,
                         [&](u32* out) { multiply_short(magnitude(a), magnitude(b), out); });
}

nb::object quotient(PyTypeObject* type, PyObject* x, PyObject* y) {
    const IntReader a(x), b(y);
    if (!is_word_divisor(b)) return builtin<&PyNumberMethods::nb_floor_divide>(type, x, y);
    u64 rest = 0;
    return quotient_by_word(type, a, b, rest);
}

nb::object remainder(PyTypeObject* type, PyObject* x, PyObject* y) {
    const IntReader a(x), b(y);
    if (!is_word_divisor(b)) return builtin<&PyNumberMethods::nb_remainder>(type, x, y);
    return signed_rest(type, a, b, WordDivision(word_of(b)).divide(magnitude(a), nullptr));
}

nb::object divide(PyTypeObject* type, PyObject* x, PyObject* y) {
    const IntReader a(x), b(y);
    if (!is_word_divisor(b)) {
        const nb::object both = builtin<&PyNumberMethods::nb_divmod>(&PyLong_Type, x, y);
        const auto part = [&](size_t i) {
            return as_instance(type, nb::object(both[i]).release().ptr());
        };
        return type == &PyLong_Type ? both : nb::object(nb::make_tuple(part(0), part(1)));
    }
    u64 rest = 0;
    const nb::object whole = quotient_by_word(type, a, b, rest);
    return nb::make_tuple(whole, signed_rest(type, a, b, rest));
}

}  // namespace ntt::linear

void ntt::bind_linear(nb::module_& module) {
    using namespace linear;
    fastest = {ntt_engine_at(0)};
    module.def("multiply_on", multiply_on);
    module.def("add_on", add_on);
    module.def("add", on_ints<add>);
    module.def("subtract", on_ints<subtract>);
    module.def("shift_left", on_ints<shift_left>);
    module.def("shift_right", on_ints<shift_right>);
    module.def("multiply", on_ints<multiply>);
    module.def("divide", on_ints<divide>);
    module.def("lowest", lowest);
}
