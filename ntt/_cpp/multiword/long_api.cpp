// The long natural numbers of multiword.h: check that the sizes fit together, and run.
#include "../api/call.hpp"
#include "../naturals/limbs.hpp"
#include "wrapping_shape.hpp"

using namespace ntt;

namespace {

// For a transform with that many terms. Where the roots end, a leaf has two vectors.
Fault fault_in_tables(const ntt_call* call, const Tables& tables, size_t terms) {
    if (!call->engine) return no_engine;
    for (const Field& field : tables.fields) {
        if (field.prime >> 49 != 1) return "the primes must have 50 bits";
        if (terms / call->engine->kernels.wide.width > 4 * field.count) {
            return "there are too few roots for the length";
        }
    }
    return nullptr;
}

Fault fault_in_sizes(const Wrapping& wrapping) {
    const size_t length = wrapping.length, part = length % 3 ? length : length / 3;
    if (wrapping.sign != 1 && wrapping.sign != -1) return "the sign must be 1 or -1";
    if (wrapping.primes != 2 && wrapping.primes != 3) return "there must be two or three primes";
    if (!is_power_of_two(part) || part < 16 || part >> 30) {
        return "the length must be 2^j or 3 * 2^j, for j from 4 to 29";
    }
    const bool fits = wrapping.bits >= 8 * length && wrapping.bits <= 62 * length;
    return fits ? nullptr : "a digit has 8 to 62 bits";
}

// The bit length of the product of the primes. Their 50 bits each leave the top word enough.
size_t range_bits(const Tables& tables, size_t primes) {
    const u128 two = u128(tables.fields[0].prime) * tables.fields[1].prime;
    if (primes == 2) return 65 + floor_log2(high(two));
    const u64 third = tables.fields[2].prime;
    return 129 + floor_log2(high(u128(high(two)) * third + high(u128(u64(two)) * third)));
}

Fault fault_in_wrapping(const ntt_call* call, const Tables& tables, const Wrapping& wrapping) {
    if (const Fault fault = fault_in_sizes(wrapping)) return fault;
    if (u64(wrapping.weights) % 64) return "the weights must start on a 64-byte boundary";
    const GridShape shape = shape_of(wrapping, 1);
    const size_t terms = shape.blocks * shape.block << shape.node;
    if (const Fault fault = fault_in_tables(call, tables, terms)) return fault;
    const bool suffice = range_bits(tables, wrapping.primes) > bias_bits(wrapping) + 1;
    return suffice ? nullptr : "the digits are too wide for the primes";
}

}  // namespace

ntt_status ntt_add_long(ntt_call* call, const Digits30* a, const Digits30* b, int subtracts,
                        u32* out) {
    if (a->count < b->count) return refuse(call, "the second number is the longer");
    return run_on_engine(call, [&](const Kernels& kernels, Crew&) {
        (subtracts ? beside(kernels).subtract : beside(kernels).add)(*a, *b, out);
    });
}

ntt_status ntt_multiply_long(ntt_call* call, const Tables* tables, const Digits30* a,
                             const Digits30* b, u32* out) {
    const size_t shorter = lesser(a->count, b->count);
    if (shorter == 0) return refuse(call, "a factor has no digits");
    if (shorter > NTT_MOST_DIGITS30) return refuse(call, "the numbers are too long");
    const size_t length = transform_length(divide_up(a->count, 2) + divide_up(b->count, 2));
    if (const Fault fault = fault_in_tables(call, *tables, length)) return refuse(call, fault);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        beside(kernels).multiply_long(crew, *tables, *a, *b, out);
    });
}

ntt_status ntt_multiply_by_word(ntt_call* call, const Digits30* a, u64 factor, u32* out) {
    return run_on_engine(call, [&](const Kernels& kernels, Crew&) {
        beside(kernels).multiply_by_word(*a, factor, out);
    });
}

size_t ntt_wrapping_words(const Wrapping* wrapping) {
    if (fault_in_sizes(*wrapping)) return 0;
    return weight_words(shape_of(*wrapping, 1).block, wrapping->primes);
}

ntt_status ntt_wrapping_prepare(ntt_call* call, const Tables* tables, const Wrapping* wrapping,
                                const u64* roots) {
    if (const Fault fault = fault_in_wrapping(call, *tables, *wrapping)) return refuse(call, fault);
    return run_on_engine(call, [&](const Kernels& kernels, Crew&) {
        beside(kernels).fill_weights(*tables, *wrapping, roots);
    });
}

ntt_status ntt_wrapping_split(ntt_call* call, const Wrapping* wrapping, const Limbs* number,
                              u64* out) {
    if (const Fault fault = fault_in_sizes(*wrapping)) return refuse(call, fault);
    if (bit_length(*number) > wrapping->bits + 1) return refuse(call, "the number is too long");
    return run_on_engine(call, [&](const Kernels& kernels, Crew&) {
        beside(kernels).split_unevenly(*wrapping, *number, out);
    });
}

ntt_status ntt_wrapping_join(ntt_call* call, const Wrapping* wrapping, const u64* digits,
                             u64* out) {
    if (const Fault fault = fault_in_sizes(*wrapping)) return refuse(call, fault);
    return run_on_engine(call, [&](const Kernels& kernels, Crew&) {
        beside(kernels).join_unevenly(*wrapping, digits, out);
    });
}

ntt_status ntt_wrapping_multiply(ntt_call* call, const Tables* tables, const Wrapping* wrapping,
                                 const u64* a, const u64* b, u64* out) {
    if (const Fault fault = fault_in_wrapping(call, *tables, *wrapping)) return refuse(call, fault);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        beside(kernels).multiply_wrapping(crew, *tables, *wrapping, a, b, out);
    });
}
