// Cheaper pages for many new Python objects.
#pragma once

#include "../runtime/pages.hpp"
#include "binding.hpp"

namespace ntt {

// While this lives, each new arena of CPython's small objects gets all its pages in one call to the
// system. The allocator that was in place still provides and frees the arenas. Needs the GIL.
class Prefaulting {
  public:
    explicit Prefaulting(size_t objects) {
        if (objects < ints_per_arena) return;
        PyObjectArenaAllocator allocator;
        PyObject_GetArenaAllocator(&allocator);
        if (allocator.alloc == allocate) return;  // an outer one is at work
        original_ = allocator, allocator.alloc = allocate, installed_ = true;
        PyObject_SetArenaAllocator(&allocator);
    }
    ~Prefaulting() {
        if (installed_) PyObject_SetArenaAllocator(&original_);
    }
    Prefaulting(const Prefaulting&) = delete;

  private:
    static constexpr size_t ints_per_arena = 1 << 15;
    static inline PyObjectArenaAllocator original_;
    bool installed_ = false;

    static void* allocate(void* context, size_t size) {
        void* const arena = original_.alloc(context, size);
        if (arena) prefault(arena, size);
        return arena;
    }
};

}  // namespace ntt
