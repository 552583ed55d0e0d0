// The digits of a Python int. This is the only file that knows how CPython stores them: through
// PEP 757 from 3.14 on, and through the fields of PyLongObject before.
#pragma once

#include <cstring>

#include "../platform/heap.hpp"
#include "../platform/system.hpp"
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

inline nb::object checked(PyObject* result) {
    if (!result) throw nb::python_error();
    return nb::steal(result);
}

inline nb::object as_instance(PyTypeObject* type, PyObject* number);

// A new instance of `type`, from count >= 1 digits that fill(digits) writes. The highest may be
// zero. The type is int, or a subclass that adds nothing to an instance.
#if PY_VERSION_HEX >= 0x030E0000
template <class Fill>
nb::object write_trimmed(PyTypeObject* type, size_t count, bool negative, Fill fill) {
    os::expect_more_like(count * sizeof(u32));
    void* digits;
    PyLongWriter* const writer = PyLongWriter_Create(negative, Py_ssize_t(count), &digits);
    if (!writer) throw nb::python_error();
    os::prefer_huge_pages(digits, count * sizeof(u32));
    try {
        fill(static_cast<u32*>(digits));
    } catch (const std::exception&) {
        PyLongWriter_Discard(writer);
        throw;
    }
    return as_instance(type, PyLongWriter_Finish(writer));  // PEP 757 writes no subclass
}
#else
// Sets the size and the sign, and returns the digits.
inline u32* shaped(PyObject* number, size_t count, bool negative) {
#if PY_VERSION_HEX >= 0x030C0000
    auto& value = reinterpret_cast<PyLongObject*>(number)->long_value;
    const size_t sign = negative ? 2 : 0;
    value.lv_tag = count << _PyLong_NON_SIZE_BITS | (count ? sign : 1);
    return value.ob_digit;
#else
    Py_SET_SIZE(number, negative ? -Py_ssize_t(count) : Py_ssize_t(count));
    return reinterpret_cast<PyLongObject*>(number)->ob_digit;
#endif
}

// Unlike tp_alloc, this does not clear the digits. The collector need not track what holds nothing.
inline PyLongObject* blank_int(PyTypeObject* type, Py_ssize_t count) {
    if (type == &PyLong_Type) return _PyLong_New(count);
    if (PyType_IS_GC(type)) return PyObject_GC_NewVar(PyLongObject, type, count);
    return PyObject_NewVar(PyLongObject, type, count);
}

template <class Fill>
nb::object write_trimmed(PyTypeObject* type, size_t count, bool negative, Fill fill) {
    os::expect_more_like(count * sizeof(u32));
    nb::object number = checked(reinterpret_cast<PyObject*>(blank_int(type, Py_ssize_t(count))));
    u32* const digits = shaped(number.ptr(), count, negative);
    os::prefer_huge_pages(digits, count * sizeof(u32));
    fill(digits);
    while (count > 0 && digits[count - 1] == 0) --count;
    if (count < 2 && type == &PyLong_Type) {  // CPython shares its smallest ints
        return checked(PyLong_FromLong(negative ? -long(digits[0]) : long(digits[0])));
    }
    shaped(number.ptr(), count, negative);
    return number;
}
#endif

// Takes over a new reference, or null after an error. Unless `type` is int, that is to an int,
// and the result is an instance of `type` with its value.
inline nb::object as_instance(PyTypeObject* type, PyObject* number) {
    nb::object held = checked(number);
    if (type == &PyLong_Type) return held;
#if PY_VERSION_HEX >= 0x030E0000
    return checked(PyLong_Type.tp_new(type, nb::make_tuple(held).ptr(), nullptr));
#else
    const IntReader x(number);
    return write_trimmed(type, x.count ? x.count : 1, x.negative, [&](u32* digits) {
        digits[0] = 0;
        std::memcpy(digits, x.digits, x.count * sizeof(u32));
    });
#endif
}

}  // namespace ntt
