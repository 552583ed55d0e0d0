// The digits of a Python int. This is the only file that knows how CPython stores them: through
// PEP 757 from 3.14 on, and through the fields of PyLongObject before.
#pragma once

#include "binding.hpp"

namespace ntt {

constexpr int digit_bits = 30;
constexpr u32 digit_mask = (1 << digit_bits) - 1;
static_assert(PyLong_SHIFT == digit_bits && sizeof(digit) == sizeof(u32));

// The sign and magnitude of an int, which the caller keeps alive. Runs no Python code.
class IntReader {
  public:
    const u32* digits;
    size_t count;
    bool negative;

    IntReader(const IntReader&) = delete;

#if PY_VERSION_HEX >= 0x030E0000
    explicit IntReader(PyObject* number) {
        if (PyLong_Export(number, &exported_) != 0) throw nb::python_error();
        if (exported_.digits) {
            digits = static_cast<const u32*>(exported_.digits);
            count = size_t(exported_.ndigits), negative = exported_.negative;
            return;
        }
        digits = own_, count = 0, negative = exported_.value < 0;
        for (u64 rest = negative ? -u64(exported_.value) : u64(exported_.value); rest;
             rest >>= digit_bits) {
            own_[count++] = rest & digit_mask;
        }
    }
    ~IntReader() {
        if (exported_.digits) PyLong_FreeExport(&exported_);
    }

  private:
    PyLongExport exported_;
    u32 own_[3];
#elif PY_VERSION_HEX >= 0x030C0000
    explicit IntReader(PyObject* number) {
        const auto& value = reinterpret_cast<PyLongObject*>(number)->long_value;
        digits = value.ob_digit, count = value.lv_tag >> _PyLong_NON_SIZE_BITS;
        negative = (value.lv_tag & _PyLong_SIGN_MASK) == 2;
    }
#else
    explicit IntReader(PyObject* number) {
        const Py_ssize_t size = Py_SIZE(number);
        digits = reinterpret_cast<PyLongObject*>(number)->ob_digit;
        count = size_t(size < 0 ? -size : size), negative = size < 0;
    }
#endif
};

// A new int of `count` digits, which fill(digits) writes. There must be at least two, and the
// highest must not be zero: smaller ints have a form of their own.
template <class Fill>
nb::object write_int(size_t count, bool negative, Fill fill) {
#if PY_VERSION_HEX >= 0x030E0000
    void* digits;
    PyLongWriter* const writer = PyLongWriter_Create(negative, Py_ssize_t(count), &digits);
    if (!writer) throw nb::python_error();
    try {
        fill(static_cast<u32*>(digits));
    } catch (const std::exception&) {
        PyLongWriter_Discard(writer);
        throw;
    }
    return nb::steal(PyLongWriter_Finish(writer));
#else
    PyLongObject* const number = _PyLong_New(Py_ssize_t(count));
    if (!number) throw nb::python_error();
    nb::object result = nb::steal(reinterpret_cast<PyObject*>(number));
#if PY_VERSION_HEX >= 0x030C0000
    number->long_value.lv_tag = count << _PyLong_NON_SIZE_BITS | (negative ? 2 : 0);
    fill(number->long_value.ob_digit);
#else
    Py_SET_SIZE(number, negative ? -Py_ssize_t(count) : Py_ssize_t(count));
    fill(number->ob_digit);
#endif
    return result;
#endif
}

}  // namespace ntt
