// What the functions of ntt.h share: checking arguments, and turning every failure into a status.
#pragma once

#include <new>

#include "../kernels.hpp"
#include "../runtime/crew.hpp"

struct ntt_engine {
    const char* name;
    const ntt::Kernels& kernels;
    bool (*is_usable)();
};

namespace ntt {

struct BadArgument {
    const char* cause;
};

inline void check(bool condition, const char* cause) {
    if (!condition) throw BadArgument{cause};
}

// Runs body(crew). Nothing that a check or a kernel throws gets further than this.
template <class Body>
ntt_status guarded(ntt_call* call, Body body) {
    try {
        Crew crew(call->workers, call->interrupted);
        body(crew);
        if (!crew.stopped()) return NTT_OK;
        call->error = "interrupted";
        return NTT_INTERRUPTED;
    } catch (const BadArgument& bad) {
        call->error = bad.cause;
        return NTT_BAD_ARGUMENT;
    } catch (const std::bad_alloc&) {
        call->error = "out of memory";
        return NTT_NO_MEMORY;
    }
}

inline const Kernels& kernels_of(const ntt_call* call) {
    check(call->engine, "the call names no engine");
    return call->engine->kernels;
}

inline bool is_power_of_two(size_t n) { return n && (n & (n - 1)) == 0; }

// An input with a row for each row of `out`.
inline Matrix rows_for(Matrix input, const Matrix& out) {
    check(input.rows == 1 || input.rows == out.rows, "the numbers of rows differ");
    if (input.rows == 1) input.stride = 0;
    return input;
}

}  // namespace ntt
