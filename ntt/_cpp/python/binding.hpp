// What the bindings share: arrays as raw buffers, and calling ntt.h without the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include "../kernels.hpp"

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

    Box box() const {
        require(view.ndim == 3, "expected three axes");
        Box box = {static_cast<u64*>(view.buf), {}, {}};
        for (int k = 0; k < 3; ++k) {
            box.shape[k] = size_t(view.shape[k]), box.stride[k] = view.strides[k] / 8;
        }
        return box;
    }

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

    using Buffer::box;
};

// An engine as Python holds it.
struct Engine {
    const ntt_engine* handle;
};

// Raises the exception that a status stands for, if any.
void raise_for(ntt_status status, const ntt_call& call);

// Runs kernel(context, call) without the GIL. If a signal handler raises meanwhile, so does this.
void run_released(Engine engine, size_t workers, ntt_status (*kernel)(void*, ntt_call*),
                  void* context);

template <class Kernel>
void run_released(Engine engine, size_t workers, Kernel kernel) {
    const auto run = [](void* context, ntt_call* call) -> ntt_status {
        return (*static_cast<Kernel*>(context))(call);
    };
    run_released(engine, workers, run, &kernel);
}

constexpr Engine no_engine = {nullptr};

void remember_main_thread();
void bind_kernels(nb::module_& module);
void bind_short_products(nb::module_& module);
void bind_short_polynomials(nb::module_& module);
void bind_ints(nb::module_& module);
void bind_int_subclass(nb::module_& module);
void bind_linear(nb::module_& module);
void bind_multiword(nb::module_& module);
void bind_wide_ints(nb::module_& module);
void bind_naturals(nb::module_& module);
void bind_text(nb::module_& module);

}  // namespace ntt
