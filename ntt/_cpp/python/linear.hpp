// The operators of ints that take linear time. Each takes ints of any class, and gives an instance
// of `type`, which is int or a class that `write_trimmed` takes. It raises what int raises.
#pragma once

#include "digits.hpp"

namespace ntt::linear {

using Operator = nb::object (*)(PyTypeObject* type, PyObject* x, PyObject* y);

// CPython's own.
template <binaryfunc PyNumberMethods::* slot>
nb::object builtin(PyTypeObject* type, PyObject* x, PyObject* y) {
    return as_instance(type, (PyLong_Type.tp_as_number->*slot)(x, y));
}

// Whether the magnitude is below 2^64.
bool is_word(const IntReader& x);

nb::object add(PyTypeObject* type, PyObject* x, PyObject* y);
nb::object subtract(PyTypeObject* type, PyObject* x, PyObject* y);
nb::object shift_left(PyTypeObject* type, PyObject* x, PyObject* bits);
nb::object shift_right(PyTypeObject* type, PyObject* x, PyObject* bits);

// This leaves the work to CPython unless a factor is a word, or both are short.
nb::object multiply(PyTypeObject* type, PyObject* x, PyObject* y);

// And these, unless the divisor is a word.
nb::object quotient(PyTypeObject* type, PyObject* x, PyObject* y);
nb::object remainder(PyTypeObject* type, PyObject* x, PyObject* y);
nb::object divide(PyTypeObject* type, PyObject* x, PyObject* y);  // a tuple of both

}  // namespace ntt::linear
