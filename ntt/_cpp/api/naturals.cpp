// The mid-sized natural numbers of ntt.h: check that the sizes fit together, and run.
#include "../naturals/limbs.hpp"
#include "call.hpp"

using namespace ntt;

namespace {

// For transforms of that length.
Fault fault_in_tables(const ntt_call* call, const Tables& tables, size_t length) {
    if (!call->engine) return no_engine;
    if (tables.karatsuba_limbs < 2) return "Karatsuba's method needs at least two limbs";
    for (const Field& field : tables.fields) {
        if (field.prime >> 49 != 1) return "the primes must have 50 bits";
        if (length / call->engine->kernels.wide.width > 2 * field.count) {
            return "there are too few roots for the length";
        }
    }
    return nullptr;
}

Fault fault_in_product(const ntt_call* call, const Tables& tables, size_t limbs) {
    if (limbs > 2 * NTT_MOST_LIMBS) return "the numbers are too long";
    return fault_in_tables(call, tables, transform_length(limbs));
}

Fault fault_in_divisor(Limbs b) {
    return b.count && b.data[b.count - 1] ? nullptr : "the top limb of a divisor must not be zero";
}

Fault fault_in_modulus(const ntt_call* call, const Tables& tables, Limbs m, const u64* spectra) {
    if (u64(spectra) % 64) return "spectra must start on a 64-byte boundary";
    if (const Fault fault = fault_in_divisor(m)) return fault;
    return fault_in_product(call, tables, 2 * m.count);
}

}  // namespace

ntt_status ntt_multiply(ntt_call* call, const Tables* tables, const Limbs* a, const Limbs* b,
                        u64* out) {
    const bool transforms = lesser(a->count, b->count) >= tables->transform_limbs;
    if (const Fault fault = fault_in_product(call, *tables, transforms ? a->count + b->count : 0)) {
        return refuse(call, fault);
    }
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.naturals.multiply(crew, *tables, *a, *b, out);
    });
}

ntt_status ntt_divide(ntt_call* call, const Limbs* a, const Limbs* b, u64* out) {
    if (const Fault fault = fault_in_divisor(*b)) return refuse(call, fault);
    if (a->count < b->count) return refuse(call, "the dividend is shorter than the divisor");
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.naturals.divide(crew, *a, *b, out + b->count, out);
    });
}

ntt_status ntt_lehmer(ntt_call* call, size_t floor, const Matrix* out) {
    if (out->rows != 2 && out->rows != 6) return refuse(call, "there must be two rows or six");
    if (out->terms == 0) return refuse(call, "a row is empty");
    return run_on_engine(call, [&](const Kernels& kernels, Crew&) {
        kernels.naturals.lehmer(*out, lesser(floor, 64 * out->terms));
    });
}

size_t ntt_modulus_words(size_t limbs) {
    return 3 * (transform_length(limbs) + transform_length(2 * limbs));
}

ntt_status ntt_store_modulus(ntt_call* call, const Tables* tables, const Limbs* m,
                             const Limbs* reciprocal, u64* out) {
    if (const Fault fault = fault_in_modulus(call, *tables, *m, out)) return refuse(call, fault);
    if (reciprocal->count != m->count) return refuse(call, "the reciprocal has another length");
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.naturals.store_modulus(crew, *tables, *m, *reciprocal, out);
    });
}

ntt_status ntt_multiply_modulo(ntt_call* call, const Tables* tables, const Limbs* m,
                               const u64* spectra, const Limbs* a, const Limbs* b, u64* out) {
    if (const Fault fault = fault_in_modulus(call, *tables, *m, spectra))
        return refuse(call, fault);
    if (const Fault fault = fault_in_product(call, *tables, a->count + b->count)) {
        return refuse(call, fault);
    }
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.naturals.multiply_modulo(crew, *tables, *m, spectra, *a, *b, out);
    });
}
