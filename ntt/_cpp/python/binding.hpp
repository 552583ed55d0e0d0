// What the bindings share: arrays as raw buffers, and running a kernel without the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include "../kernels.hpp"
#include "../runtime/crew.hpp"

namespace ntt {

namespace nb = nanobind;

// The package's own Python code prepares every argument. These checks turn a slip there into an
// exception instead of a stray memory access.
inline void require(bool condition, const char* what) {
    if (!condition) throw nb::value_error(what);
}

// Holds on to the memory of a Python object.
class Buffer {
  public:
    Buffer(nb::handle object, int flags) {
        if (PyObject_GetBuffer(object.ptr(), &view, flags) != 0) throw nb::python_error();
    }
    ~Buffer() { PyBuffer_Release(&view); }
    Buffer(const Buffer&) = delete;

    Py_buffer view;
};

// An array of 64-bit words.
class Words : Buffer {
  public:
    explicit Words(nb::handle array, bool writable = false)
        : Buffer(array, writable ? PyBUF_STRIDES | PyBUF_WRITABLE : PyBUF_STRIDES) {
        require(view.itemsize == 8 && u64(view.buf) % 8 == 0, "expected aligned 64-bit words");
    }

    size_t size() const { return size_t(view.len) / 8; }

    u64* flat() const {
        require(PyBuffer_IsContiguous(&view, 'C'), "expected a contiguous array");
        return static_cast<u64*>(view.buf);
    }

    Matrix matrix() const {
        const int last = view.ndim - 1;
        require((last == 0 || last == 1) && (view.shape[last] < 2 || view.strides[last] == 8),
                "expected rows of adjacent words");
        const size_t rows = last ? size_t(view.shape[0]) : 1;
        return {static_cast<u64*>(view.buf), rows, size_t(view.shape[last]),
                rows > 1 ? view.strides[0] / 8 : 0};
    }

    // As an operand of a batch with the rows of `out`.
    Matrix matrix_for(const Matrix& out) const {
        const Matrix operand = matrix();
        require(operand.rows == 1 || operand.rows == out.rows, "the batch sizes differ");
        return operand;
    }

    Box box() const {
        require(view.ndim == 3, "expected three axes");
        Box box = {static_cast<u64*>(view.buf), {}, {}};
        for (int k = 0; k < 3; ++k) {
            box.shape[k] = size_t(view.shape[k]), box.stride[k] = view.strides[k] / 8;
        }
        return box;
    }
};

// Runs kernel(crew) without the GIL. If a signal handler raises meanwhile, so does this.
void run_released(size_t workers, void (*kernel)(void* context, Crew&), void* context);

template <class Kernel>
void run_released(size_t workers, Kernel kernel) {
    const auto call = [](void* context, Crew& crew) { (*static_cast<Kernel*>(context))(crew); };
    run_released(workers, call, &kernel);
}

void remember_main_thread();
void bind_kernels(nb::module_& module);
void bind_ints(nb::module_& module);
void bind_decimal(nb::module_& module);
void bind_text(nb::module_& module);

constexpr size_t short_terms = 8192;

// The product of two short lists as a list, and of two int64 arrays as the bytes of one. Or None.
nb::object short_lists(const Kernels& kernels, nb::handle a, nb::handle b, nb::handle modulus);
nb::object short_arrays(const Kernels& kernels, nb::handle a, nb::handle b, nb::handle modulus);

}  // namespace ntt
