// The class of _engines/native/int_subclass.py, whose operators need no Python on small values,
// nor where they take linear time.
#include "linear.hpp"

namespace ntt {
namespace {

// The extension has one such class, which lives as long as the process.
PyTypeObject *base, *own;
PyObject* operators;
size_t quotient_digits, product_digits;  // the most in both operands that need no Python

bool is_own(PyObject* x) { return Py_TYPE(x) == own; }
bool is_plain(PyObject* x) { return PyLong_CheckExact(x) || is_own(x); }

// The result of body(), as CPython wants it of a slot.
template <class Body>
PyObject* guarded(Body body) {
    try {
        return body().release().ptr();
    } catch (nb::python_error& error) {
        error.restore();
        return nullptr;
    }
}

// Takes over a reference to an int, or null, and gives the same value in our class.
PyObject* converted(PyObject* number) {
    return guarded([&] { return as_instance(own, number); });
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
    return converted((PyLong_Type.tp_as_number->*slot)(x));
}

// Each of these says whether an operator takes two ints without Python.
using Test = bool (*)(PyObject*, PyObject*);

bool always(PyObject*, PyObject*) { return true; }
bool never(PyObject*, PyObject*) { return false; }

bool is_quick_quotient(PyObject* x, PyObject* y) {
    const IntReader divisor(y);
    return linear::is_word(divisor) || IntReader(x).count + divisor.count <= quotient_digits;
}

bool is_quick_product(PyObject* x, PyObject* y) {
    const IntReader a(x), b(y);
    return a.count + b.count <= product_digits || linear::is_word(a) || linear::is_word(b);
}

template <binaryfunc PyNumberMethods::* slot, linear::Operator function, Test takes>
PyObject* binary(PyObject* x, PyObject* y) {
    if (!(own && is_plain(x) && is_plain(y) && takes(x, y))) return in_python(name_of<slot>, x, y);
    return guarded([&] { return function(own, x, y); });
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

template <auto slot, linear::Operator function = linear::builtin<slot>, Test takes = always>
void* binary_named(const char* name) {
    return named<slot>(name, binary<slot, function, takes>);
}

nb::handle int_subclass(nb::dict functions, size_t quotient_bits, size_t product_bits) {
    using Methods = PyNumberMethods;
    PyType_Slot slots[] = {
        {Py_nb_negative, unary_named<&Methods::nb_negative>("neg")},
        {Py_nb_positive, unary_named<&Methods::nb_positive>("pos")},
        {Py_nb_absolute, unary_named<&Methods::nb_absolute>("abs")},
        {Py_nb_invert, unary_named<&Methods::nb_invert>("invert")},
        {Py_nb_add, binary_named<&Methods::nb_add, linear::add>("add")},
        {Py_nb_subtract, binary_named<&Methods::nb_subtract, linear::subtract>("sub")},
        {Py_nb_lshift, binary_named<&Methods::nb_lshift, linear::shift_left>("lshift")},
        {Py_nb_rshift, binary_named<&Methods::nb_rshift, linear::shift_right>("rshift")},
        {Py_nb_and, binary_named<&Methods::nb_and>("and")},
        {Py_nb_or, binary_named<&Methods::nb_or>("or")},
        {Py_nb_xor, binary_named<&Methods::nb_xor>("xor")},
        {Py_nb_multiply,
         binary_named<&Methods::nb_multiply, linear::multiply, is_quick_product>("mul")},
        {Py_nb_floor_divide,
         binary_named<&Methods::nb_floor_divide, linear::quotient, is_quick_quotient>("floordiv")},
        {Py_nb_remainder,
         binary_named<&Methods::nb_remainder, linear::remainder, is_quick_quotient>("mod")},
        {Py_nb_divmod,
         binary_named<&Methods::nb_divmod, linear::divide, is_quick_quotient>("divmod")},
        {Py_nb_true_divide,
         binary_named<&Methods::nb_true_divide, linear::builtin<&Methods::nb_true_divide>, never>(
             "truediv")},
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
    operators = functions.release().ptr();
    quotient_digits = quotient_bits / digit_bits, product_digits = product_bits / digit_bits;
    return type;
}

// Calling the class on one int needs no `__new__`. Subclasses do not inherit this.
PyObject* construct(PyObject* type, PyObject* const* arguments, size_t flags, PyObject* names) {
    const Py_ssize_t count = PyVectorcall_NARGS(flags);
    if (count == 1 && !names && PyLong_CheckExact(arguments[0])) {
        return converted(Py_NewRef(arguments[0]));
    }
    return guarded([&] {
        const nb::object positional = checked(PyTuple_New(count)), named = checked(PyDict_New());
        for (Py_ssize_t i = 0; i < count; ++i) {
            PyTuple_SET_ITEM(positional.ptr(), i, Py_NewRef(arguments[i]));
        }
        for (Py_ssize_t i = 0; names && i < PyTuple_GET_SIZE(names); ++i) {
            named[nb::handle(PyTuple_GET_ITEM(names, i))] = nb::handle(arguments[count + i]);
        }
        return checked(PyType_Type.tp_call(type, positional.ptr(), named.ptr()));
    });
}

// Makes a class that of all results. It declines one on another base, or with a `__dict__`.
bool adopt_int_subclass(nb::type_object given) {
    PyTypeObject* const type = reinterpret_cast<PyTypeObject*>(given.ptr());
    if (type->tp_base != base || type->tp_dictoffset != 0) return false;
    own = type, type->tp_vectorcall = construct;
    given.release();
    return true;
}

}  // namespace

void bind_int_subclass(nb::module_& module) {
    module.def("int_subclass", int_subclass);
    module.def("adopt_int_subclass", adopt_int_subclass);
}

}  // namespace ntt
