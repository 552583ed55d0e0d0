// The CRT and the plain loops of ntt.h: check that the arguments fit together, and run.
#include "../kernels/many_primes.hpp"
#include "call.hpp"

using namespace ntt;

namespace {

// Whether the engines have a loop for that many primes.
bool checked_and_unrolled(const Residues& residues) {
    check(residues.primes > 0, "there must be a prime");
    for (size_t j = 0; j < residues.primes; ++j) {
        const u64 prime = residues.prime[j];
        check(prime > 2 && prime % 2 && prime >> 50 == 0, "each prime must be odd and below 2^50");
    }
    return residues.primes <= unrolled_primes;
}

}  // namespace

ntt_status ntt_crt_modulo(ntt_call* call, const Residues* residues, u64 modulus, u64* out) {
    return guarded(call, [&](Crew& crew) {
        const bool unrolled = checked_and_unrolled(*residues);
        (unrolled ? kernels_of(call).crt_modulo : many_primes_modulo)(crew, *residues, modulus,
                                                                      out);
    });
}

ntt_status ntt_crt_signed(ntt_call* call, const Residues* residues, size_t words, u64* out) {
    return guarded(call, [&](Crew& crew) {
        const bool unrolled = checked_and_unrolled(*residues);
        check(words == 1 || words == residues->primes, "a number has one word, or one per prime");
        (unrolled ? kernels_of(call).crt_signed : many_primes_signed)(crew, *residues, words, out);
    });
}

ntt_status ntt_crt_carry(ntt_call* call, const Residues* residues, const u64* addend, u64 base,
                         u64* out) {
    return guarded(call, [&](Crew& crew) {
        const bool unrolled = checked_and_unrolled(*residues);
        check(base != 1, "there is no base 1");
        const auto kernel = unrolled ? kernels_of(call).crt_carry : many_primes_carry;
        kernel(crew, *residues, addend, base, out);
    });
}

ntt_status ntt_rebase(ntt_call* call, const Matrix* digits, u64 from, u64 to, const Matrix* out) {
    return guarded(call, [&](Crew& crew) {
        check(from != 1 && to != 1, "there is no base 1");
        check(digits->rows == out->rows, "the numbers of rows differ");
        kernels_of(call).rebase(crew, *digits, from, to, *out);
    });
}

ntt_status ntt_extremes(ntt_call* call, const u64* words, size_t count, int is_signed, u64* out) {
    return guarded(call, [&](Crew& crew) {
        check(count > 0, "there must be a word");
        const Extremes found = kernels_of(call).extremes(crew, words, count, is_signed);
        out[0] = found.least, out[1] = found.greatest;
    });
}

ntt_status ntt_reduce(ntt_call* call, const u64* words, size_t count, int is_signed, u64 modulus,
                      u64* out) {
    return guarded(call, [&](Crew& crew) {
        kernels_of(call).reduce(crew, words, count, is_signed, modulus, out);
    });
}

ntt_status ntt_elementwise(ntt_call* call, int operation, const Matrix* a, const Matrix* b,
                           u64 modulus, const Matrix* out) {
    return guarded(call, [&](Crew& crew) {
        check(operation >= NTT_ADD && operation <= NTT_MULTIPLY, "there is no such operation");
        check(a->terms == out->terms && (b->terms == a->terms || b->terms == 1),
              "the lengths differ");
        kernels_of(call).elementwise(crew, operation, rows_for(*a, *out), rows_for(*b, *out),
                                     modulus, *out);
    });
}

ntt_status ntt_schoolbook(ntt_call* call, const Matrix* a, const Matrix* b, u64 modulus,
                          size_t start, const Matrix* out) {
    return guarded(call, [&](Crew& crew) {
        check(a->terms > 0 && b->terms > 0 && out->terms > 0, "a row is empty");
        kernels_of(call).schoolbook(crew, rows_for(*a, *out), rows_for(*b, *out), modulus, start,
                                    *out);
    });
}

ntt_status ntt_butterflies(ntt_call* call, int kind, const Matrix* residues, u64 modulus,
                           const Matrix* out) {
    return guarded(call, [&](Crew& crew) {
        check(kind >= NTT_HADAMARD && kind <= NTT_SUPERSET_DIFFERENCE, "there is no such kind");
        check(is_power_of_two(out->terms) && residues->terms == out->terms,
              "the lengths must be one power of two");
        kernels_of(call).butterflies(crew, kind, rows_for(*residues, *out), modulus, *out);
    });
}

ntt_status ntt_euclid(ntt_call* call, size_t floor, u64 prime, const Matrix* out) {
    return guarded(call, [&](Crew&) {
        check(out->rows == 2 && out->terms > 0, "there must be two rows with terms");
        check(floor > 0 && prime > 1, "the floor must be at least 1, and the prime at least 2");
        kernels_of(call).euclid(*out, floor, prime);
    });
}
