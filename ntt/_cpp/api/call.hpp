// What the functions of ntt.h share: refusing arguments, and running a kernel to a status.
//
// Nothing in the library throws, or needs the C++ runtime. So it loads wherever there is a libc.
#pragma once

#include "../kernels.hpp"
#include "../runtime/crew.hpp"

struct ntt_engine {
    const char* name;
    const ntt::Kernels& kernels;
    bool (*is_usable)();
};

namespace ntt {

// What is wrong with an argument, or null if nothing is.
using Fault = const char*;

inline ntt_status refuse(ntt_call* call, Fault fault) {
    call->error = fault;
    return NTT_BAD_ARGUMENT;
}

// Runs body(crew).
template <class Body>
ntt_status run(ntt_call* call, Body body) {
    Crew crew(call->workers, call->interrupted);
    body(crew);
    if (!crew.stopped()) return NTT_OK;
    call->error = crew.starved() ? "out of memory" : "interrupted";
    return crew.starved() ? NTT_NO_MEMORY : NTT_INTERRUPTED;
}

constexpr Fault no_engine = "the call names no engine";

// Runs body(the kernels of the call's engine, crew).
template <class Body>
ntt_status run_on_engine(ntt_call* call, Body body) {
    if (!call->engine) return refuse(call, no_engine);
    return run(call, [&](Crew& crew) { body(call->engine->kernels, crew); });
}

inline bool is_power_of_two(size_t n) { return n && (n & (n - 1)) == 0; }

// For a transform along the middle axis.
inline Fault fault_in_boxes(const Box& input, const Box& out) {
    for (int k = 0; k < 3; ++k) {
        if (input.shape[k] != out.shape[k]) return "the shapes differ";
    }
    return is_power_of_two(out.shape[1]) ? nullptr : "the points must be a power of two";
}

constexpr Fault other_rows = "the numbers of rows differ";

// Whether an input has a row for each row of `out`, or one for them all.
inline bool serves(const Matrix& input, const Matrix& out) {
    return input.rows == 1 || input.rows == out.rows;
}

// An input as the kernels take it.
inline Matrix repeating(Matrix input) {
    if (input.rows == 1) input.stride = 0;
    return input;
}

}  // namespace ntt
