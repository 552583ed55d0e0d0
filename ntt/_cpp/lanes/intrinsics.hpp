// The x86 vector instructions.
#pragma once

// GCC 12 warns about the deliberately undefined vectors inside its own header.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

namespace ntt {
namespace {

// __m512i and its kin, without the aliasing attribute that a template argument cannot carry.
using Integers512 = long long __attribute__((vector_size(64)));
using Integers256 = long long __attribute__((vector_size(32)));
using Doubles256 = double __attribute__((vector_size(32)));

// Makes later reads of an array real loads. A broadcast from memory is free of the arithmetic
// units, but the shuffles that the compiler would otherwise use are not.
template <class Array>
inline void keep_in_memory(Array& array) {
    asm("" : "+m"(array));
}

}  // namespace
}  // namespace ntt
