// A hint to the system's heap, from which CPython takes its long ints.
#pragma once

#include <atomic>
#include <cstdlib>

namespace ntt::os {

// A formula on long ints makes and frees several of one size. glibc hands their pages back once it
// holds twice the largest mapping that was ever freed, and faulting them in again takes longer than
// a sum. So for an int of a new size, this frees a mapping of a few times that size, untouched.
// glibc stops counting at 32 MiB, and so keeps at most 64. It ignores this if its limits were set.
inline void expect_more_like([[maybe_unused]] std::size_t bytes) {
#ifdef __GLIBC__
    constexpr std::size_t most = std::size_t(31) << 20;
    static std::atomic<std::size_t> served{std::size_t(32) << 10};
    if (bytes <= served.load(std::memory_order_relaxed)) return;
    served = 8 * bytes < most ? 2 * bytes : ~std::size_t(0);
    void* volatile mapping = std::malloc(8 * bytes < most ? 8 * bytes : most);
    std::free(mapping);
#endif
}

}  // namespace ntt::os
