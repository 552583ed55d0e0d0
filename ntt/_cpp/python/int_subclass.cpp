// The class of _engines/native/int_subclass.py, whose operators need no Python on small values.
#include "digits.hpp"

namespace ntt {
namespace {

// The extension has one such class, which lives as long as the process.
PyTypeObject* base;
PyObject* operators;
size_t short_digits;

bool is_own(PyObject* x) { return Py_TYPE(x)->tp_base == base; }
bool is_plain(PyObject* x) { return PyLong_CheckExact(x) || is_own(x); }

// Takes over a reference to an int, or null, and gives the same value in the class of `like`.
PyObject* converted(PyObject* number, PyObject* like) {
    if (!number) return nullptr;
    PyObject* const arguments = PyTuple_Pack(1, number);
    Py_DECREF(number);
    if (!arguments) return nullptr;
    PyObject* const result = PyLong_Type.tp_new(Py_TYPE(like), arguments, nullptr);
    Py_DECREF(arguments);
    return result;
}

// The arguments end at the first that is null.
PyObject* in_python(PyObject* name, PyObject* x, PyObject* y = nullptr, PyObject* z = nullptr) {
    PyObject* const function = PyObject_GetItem(operators, name);
    if (!function) return nullptr;
    PyObject* const result = PyObject_CallFunctionObjArgs(function, x, y, z, nullptr);
    Py_DECREF(function);
    return result;
}

PyObject* key(const char* name) { return nb::str(name).release().ptr(); }

template <auto slot>
PyObject* name_of;

template <unaryfunc PyNumberMethods::* slot>
PyObject* unary(PyObject* x) {
    if (!is_own(x)) return in_python(name_of<slot>, x);
    return converted((PyLong_Type.tp_as_number->*slot)(x), x);
}

enum Cost { linear, quadratic, never_short };

template <binaryfunc PyNumberMethods::* slot, Cost cost>
PyObject* binary(PyObject* x, PyObject* y) {
    const bool is_short =
        cost != never_short && is_plain(x) && is_plain(y) &&
        (cost == linear || IntReader(x).count + IntReader(y).count <= short_digits);
    if (!is_short) return in_python(name_of<slot>, x, y);
    return converted((PyLong_Type.tp_as_number->*slot)(x, y), is_own(x) ? x : y);
}

PyObject* power(PyObject* x, PyObject* e, PyObject* m) {
    return in_python(name_of<&PyNumberMethods::nb_power>, x, e, m);
}

PyObject* comparisons[6];

PyObject* compare(PyObject* x, PyObject* y, int kind) {
    if (!is_plain(y)) return in_python(comparisons[kind], x, y);
    return PyLong_Type.tp_richcompare(x, y, kind);
}

// Gives an operator its name, and returns it as a PyType_Slot holds it.
template <auto slot, class Function>
void* named(const char* name, Function function) {
    name_of<slot> = key(name);
    return reinterpret_cast<void*>(function);
}

template <auto slot>
void* unary_named(const char* name) {
    return named<slot>(name, unary<slot>);
}

template <auto slot, Cost cost = linear>
void* binary_named(const char* name) {
    return named<slot>(name, binary<slot, cost>);
}

nb::handle int_subclass(nb::dict functions, size_t short_bits) {
    using Methods = PyNumberMethods;
    PyType_Slot slots[] = {
        {Py_nb_negative, unary_named<&Methods::nb_negative>("neg")},
        {Py_nb_positive, unary_named<&Methods::nb_positive>("pos")},
        {Py_nb_absolute, unary_named<&Methods::nb_absolute>("abs")},
        {Py_nb_invert, unary_named<&Methods::nb_invert>("invert")},
        {Py_nb_add, binary_named<&Methods::nb_add>("add")},
        {Py_nb_subtract, binary_named<&Methods::nb_subtract>("sub")},
        {Py_nb_lshift, binary_named<&Methods::nb_lshift>("lshift")},
        {Py_nb_rshift, binary_named<&Methods::nb_rshift>("rshift")},
        {Py_nb_and, binary_named<&Methods::nb_and>("and")},
        {Py_nb_or, binary_named<&Methods::nb_or>("or")},
        {Py_nb_xor, binary_named<&Methods::nb_xor>("xor")},
        {Py_nb_multiply, binary_named<&Methods::nb_multiply, quadratic>("mul")},
        {Py_nb_floor_divide, binary_named<&Methods::nb_floor_divide, quadratic>("floordiv")},
        {Py_nb_remainder, binary_named<&Methods::nb_remainder, quadratic>("mod")},
        {Py_nb_divmod, binary_named<&Methods::nb_divmod, never_short>("divmod")},
        {Py_nb_true_divide, binary_named<&Methods::nb_true_divide, never_short>("truediv")},
        {Py_nb_power, named<&Methods::nb_power>("pow", power)},
        {Py_tp_richcompare, reinterpret_cast<void*>(compare)},
        {Py_tp_hash, reinterpret_cast<void*>(PyLong_Type.tp_hash)},
        {},
    };
    size_t kind = Py_LT;
    for (const char* name : {"lt", "le", "eq", "ne", "gt", "ge"}) comparisons[kind++] = key(name);
    PyType_Spec spec = {"ntt._native.IntSubclass", 0, 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE,
                        slots};
    PyObject* const type =
        PyType_FromSpecWithBases(&spec, reinterpret_cast<PyObject*>(&PyLong_Type));
    if (!type) throw nb::python_error();
    base = reinterpret_cast<PyTypeObject*>(type);
    operators = functions.release().ptr(), short_digits = short_bits / digit_bits;
    return type;
}

}  // namespace

void bind_int_subclass(nb::module_& module) { module.def("int_subclass", int_subclass); }

}  // namespace ntt
