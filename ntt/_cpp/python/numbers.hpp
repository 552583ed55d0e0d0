// Arrays of numbers of several limbs, as Python holds them.
#pragma once

#include "../multiword/table.hpp"
#include "binding.hpp"

namespace ntt {

// An array of dtype V8, V16 and so on.
class RawArray : Buffer {
  public:
    explicit RawArray(nb::handle array, bool writable = false)
        : Buffer(array, writable ? PyBUF_STRIDES | PyBUF_WRITABLE : PyBUF_STRIDES) {
        u64 offsets = u64(view.buf) | u64(view.itemsize);
        for (int k = 0; k < view.ndim; ++k) offsets |= u64(view.strides[k]);
        require(view.itemsize > 0 && (view.len == 0 || offsets % 8 == 0), "expected aligned limbs");
    }

    size_t limbs() const { return size_t(view.itemsize) / 8; }

    u64* flat(size_t count, size_t each) const {
        require(PyBuffer_IsContiguous(&view, 'C') && limbs() == each &&
                    size_t(view.len / view.itemsize) == count,
                "expected a contiguous array of another size");
        return static_cast<u64*>(view.buf);
    }

    Numbers rows() const {
        const int last = view.ndim - 1;
        require(last == 0 || last == 1, "expected one or two axes");
        return {static_cast<u64*>(view.buf),
                limbs(),
                last ? size_t(view.shape[0]) : 1,
                size_t(view.shape[last]),
                view.strides[0] / 8,
                view.strides[last] / 8};
    }

    using Buffer::box;
};

}  // namespace ntt
