// Aligned memory that is kept for reuse, because fresh pages cost as much as transforming them.
#pragma once

#include <cstddef>

#include "../ntt.h"

namespace ntt {
namespace {

// Uninitialised bytes on a 64-byte boundary. If there are none to be had, `data` is null.
class Scratch {
  public:
    explicit Scratch(std::size_t bytes) : size(bytes), data(ntt_allocate(bytes)) {}
    ~Scratch() { ntt_release(data, size); }
    Scratch(const Scratch&) = delete;

    const std::size_t size;
    void* const data;
};

}  // namespace
}  // namespace ntt
