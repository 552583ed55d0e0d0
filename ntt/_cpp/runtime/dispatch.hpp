// Which tables of kernels this CPU can run.
#pragma once

#include <vector>

#include "../kernels.hpp"

namespace ntt {

struct NamedKernels {
    const char* name;
    const Kernels* kernels;
};

// Fastest first. The compiler's test also checks that the system saves the wider registers.
inline std::vector<NamedKernels> usable_kernels() {
    std::vector<NamedKernels> usable;
#ifdef NTT_X86_ENGINES
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
#ifdef NTT_AVX512_MODEL
    const bool avx512 = true;
#else
    const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512ifma");
#endif
    if (avx2 && avx512) usable.push_back({"avx512", &avx512_kernels});
    if (avx2) usable.push_back({"avx2", &avx2_kernels});
#endif
    usable.push_back({"portable", &portable_kernels});
    return usable;
}

}  // namespace ntt
