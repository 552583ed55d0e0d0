// Which engines this CPU can run. The build defines NTT_ENGINE_<name> for each that it has.
#include "call.hpp"

namespace {

// The compiler's tests also check that the system saves the wider registers.
#if defined(NTT_ENGINE_avx2) || defined(NTT_ENGINE_avx512)
bool has_avx2() {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
           __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
}
#endif

#ifdef NTT_ENGINE_avx512
bool has_avx512() {
#ifdef NTT_AVX512_MODEL
    return has_avx2();
#else
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512ifma");
#endif
}
#endif

// Fastest first.
const ntt_engine engines[] = {
#ifdef NTT_ENGINE_avx512
    {"avx512", ntt::avx512_kernels, has_avx512},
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
