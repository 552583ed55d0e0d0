// The CRT and the plain loops of ntt.h: check that the arguments fit together, and run.
#include "call.hpp"

using namespace ntt;

namespace {

Fault fault_in(const Residues& residues) {
    if (residues.primes == 0) return "there must be a prime";
    if (residues.primes > most_crt_primes) return "there are at most four primes";
    for (size_t j = 0; j < residues.primes; ++j) {
        const u64 prime = residues.prime[j];
        if (prime < 3 || prime % 2 == 0 || prime >> 50) {
            return "each prime must be odd and below 2^50";
        }
    }
    return nullptr;
}

}  // namespace

ntt_status ntt_crt_modulo(ntt_call* call, const Residues* residues, u64 modulus, u64* out) {
    if (const Fault fault = fault_in(*residues)) return refuse(call, fault);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.crt_modulo(crew, *residues, modulus, out);
    });
}

ntt_status ntt_crt_signed(ntt_call* call, const Residues* residues, size_t words, u64* out) {
    if (const Fault fault = fault_in(*residues)) return refuse(call, fault);
    if (words != 1 && words != residues->primes) {
        return refuse(call, "a number has one word, or one per prime");
    }
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.crt_signed(crew, *residues, words, out);
    });
}

ntt_status ntt_crt_carry(ntt_call* call, const Residues* residues, const u64* addend, u64 base,
                         u64* out) {
    if (const Fault fault = fault_in(*residues)) return refuse(call, fault);
    if (base == 1 || base == 2) return refuse(call, "the base is at least 3");
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.crt_carry(crew, *residues, addend, base, out);
    });
}

ntt_status ntt_rebase(ntt_call* call, const Matrix* digits, u64 from, u64 to, const Matrix* out) {
    if (from == 1 || to == 1) return refuse(call, "there is no base 1");
    if (digits->rows != out->rows) return refuse(call, other_rows);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.rebase(crew, *digits, from, to, *out);
    });
}

ntt_status ntt_extremes(ntt_call* call, const u64* words, size_t count, int is_signed, u64* out) {
    if (count == 0) return refuse(call, "there must be a word");
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        const Extremes found = kernels.extremes(crew, words, count, is_signed);
        out[0] = found.least, out[1] = found.greatest;
    });
}

ntt_status ntt_reduce(ntt_call* call, const u64* words, size_t count, int is_signed, u64 modulus,
                      u64* out) {
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.reduce(crew, words, count, is_signed, modulus, out);
    });
}

ntt_status ntt_elementwise(ntt_call* call, int operation, const Matrix* a, const Matrix* b,
                           u64 modulus, const Matrix* out) {
    if (operation < NTT_ADD || operation > NTT_MULTIPLY) {
        return refuse(call, "there is no such operation");
    }
    if (a->terms != out->terms || (b->terms != a->terms && b->terms != 1)) {
        return refuse(call, "the lengths differ");
    }
    if (!serves(*a, *out) || !serves(*b, *out)) return refuse(call, other_rows);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.elementwise(crew, operation, repeating(*a), repeating(*b), modulus, *out);
    });
}

ntt_status ntt_schoolbook(ntt_call* call, const Matrix* a, const Matrix* b, u64 modulus,
                          size_t start, const Matrix* out) {
    if (a->terms == 0 || b->terms == 0 || out->terms == 0) return refuse(call, "a row is empty");
    if (!serves(*a, *out) || !serves(*b, *out)) return refuse(call, other_rows);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.schoolbook(crew, repeating(*a), repeating(*b), modulus, start, *out);
    });
}

ntt_status ntt_butterflies(ntt_call* call, int kind, const Matrix* residues, u64 modulus,
                           const Matrix* out) {
    if (kind < NTT_HADAMARD || kind > NTT_SUPERSET_DIFFERENCE) {
        return refuse(call, "there is no such kind");
    }
    if (!is_power_of_two(out->terms) || residues->terms != out->terms) {
        return refuse(call, "the lengths must be one power of two");
    }
    if (!serves(*residues, *out)) return refuse(call, other_rows);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.butterflies(crew, kind, repeating(*residues), modulus, *out);
    });
}

ntt_status ntt_recur(ntt_call* call, const Matrix* taps, const u64* ratios, u64 modulus,
                     const Matrix* out) {
    if (taps->rows != 3 || out->rows != 1) return refuse(call, other_rows);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        kernels.recur(crew, *taps, ratios, modulus, out->data, out->terms);
    });
}
