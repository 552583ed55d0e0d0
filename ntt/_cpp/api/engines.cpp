// Which engines this CPU can run. The build defines NTT_ENGINE_<name> for each that it has.
#include "call.hpp"

#if defined(NTT_ENGINE_avx2) || defined(NTT_ENGINE_avx512f) || defined(NTT_ENGINE_avx512)
#include <cpuid.h>
#define NTT_ASKS_CPUID
#endif

namespace {

// This asks the CPU itself: __builtin_cpu_supports finds nothing in a library that Zig links.
#ifdef NTT_ASKS_CPUID
// Whether the CPU has AVX, FMA and these features of leaf 7, and the system saves these registers.
bool has(unsigned features, unsigned registers) {
    constexpr unsigned basics = bit_OSXSAVE | bit_AVX | bit_FMA;
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basics) != basics) return false;
    asm volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    if ((a & registers) != registers) return false;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & features) == features;
}

bool has_avx2() {
    constexpr unsigned xmm_and_ymm = 0x06;
    return has(bit_AVX2 | bit_BMI | bit_BMI2, xmm_and_ymm);
}

// Whether it has the AVX-512 of Skylake, and these further features.
template <unsigned features>
bool has_avx512() {
#ifdef NTT_AVX512_MODEL
    return has_avx2();
#else
    constexpr unsigned masks_and_zmm = 0xe0;
    return has_avx2() && has(bit_AVX512F | bit_AVX512DQ | bit_AVX512VL | features, masks_and_zmm);
#endif
}
#endif

// Fastest first.
const ntt_engine engines[] = {
#ifdef NTT_ENGINE_avx512
    {"avx512", ntt::avx512_kernels, has_avx512<bit_AVX512IFMA>},
#endif
#ifdef NTT_ENGINE_avx512f
    {"avx512f", ntt::avx512f_kernels, has_avx512<0>},
#endif
#ifdef NTT_ENGINE_avx2
    {"avx2", ntt::avx2_kernels, has_avx2},
#endif
#ifdef NTT_ENGINE_portable
    {"portable", ntt::portable_kernels, [] { return true; }},
#endif
};

}  // namespace

int ntt_version() { return NTT_VERSION; }

const ntt_engine* ntt_engine_at(size_t index) {
    for (const ntt_engine& engine : engines) {
        if (engine.is_usable() && index-- == 0) return &engine;
    }
    return nullptr;
}

const char* ntt_engine_name(const ntt_engine* engine) { return engine->name; }
