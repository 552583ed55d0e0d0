// Aligned memory that is kept for reuse, because fresh pages cost as much as transforming them.
#pragma once

#include <cstddef>

namespace ntt {

// The most that is kept between calls.
constexpr std::size_t arena_capacity = std::size_t(256) << 20;

// Uninitialised bytes on a 64-byte boundary. Throws std::bad_alloc.
class Scratch {
  public:
    explicit Scratch(std::size_t bytes);
    ~Scratch();
    Scratch(const Scratch&) = delete;

    const std::size_t size;
    void* const data;
};

// Asks for huge pages under a large block that is about to be written for the first time.
void prefer_huge_pages(void* data, std::size_t bytes);

// Asks for all the pages of a new mapping now, which is cheaper than a fault for each.
void prefault(void* data, std::size_t bytes);

std::size_t arena_bytes();
void empty_arena();

}  // namespace ntt
