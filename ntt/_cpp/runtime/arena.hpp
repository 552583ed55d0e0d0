// Aligned memory that is kept for reuse, because fresh pages cost as much as transforming them.
#pragma once

#include <cstddef>
#include <new>

#include "../ntt.h"

namespace ntt {
namespace {

// Uninitialised bytes on a 64-byte boundary. Throws std::bad_alloc.
class Scratch {
  public:
    explicit Scratch(std::size_t bytes) : size(bytes), data(ntt_allocate(bytes)) {
        if (!data) throw std::bad_alloc();
    }
    ~Scratch() { ntt_release(data, size); }
    Scratch(const Scratch&) = delete;

    const std::size_t size;
    void* const data;
};

}  // namespace
}  // namespace ntt
