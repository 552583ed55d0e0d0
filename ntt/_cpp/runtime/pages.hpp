// Hints to the system about pages. They change only the speed.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>

namespace ntt {

constexpr std::size_t huge_page = std::size_t(2) << 20;

// Asks for huge pages under a large block that is about to be written for the first time.
inline void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    const std::size_t before = -reinterpret_cast<std::uintptr_t>(data) % huge_page;
    if (bytes < before + huge_page) return;
    madvise(static_cast<char*>(data) + before, (bytes - before) & -huge_page, MADV_HUGEPAGE);
#endif
}

// Asks for all the pages of a new mapping now, which is cheaper than a fault for each.
inline void prefault([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
    madvise(data, bytes, MADV_POPULATE_WRITE);
#endif
}

}  // namespace ntt
