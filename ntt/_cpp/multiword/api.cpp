// The functions of multiword.h: check that the arguments fit together, and run.
//
// Vectors do not help the loops that stay modulo one wide number, so all engines share this copy.
#include "../api/call.hpp"
#include "euclid.hpp"
#include "evaluate.hpp"
#include "loops.hpp"

using namespace ntt;

namespace {

const MultiwordKernels* const tables[] = {
#ifdef NTT_ENGINE_avx512
    &avx512_multiword,
#endif
#ifdef NTT_ENGINE_avx512f
    &avx512f_multiword,
#endif
#ifdef NTT_ENGINE_avx2
    &avx2_multiword,
#endif
#ifdef NTT_ENGINE_neon
    &neon_multiword,
#endif
    &portable_multiword,
};

constexpr Fault other_limbs = "a residue must have the limbs of its modulus";

Fault fault_in_modulus(const Limbs& m) {
    const bool fits = m.count > 0 && m.count <= NTT_MOST_MODULUS_LIMBS && m.data[m.count - 1];
    return fits ? nullptr : "a modulus has 1 to 32 limbs, and the top one is not zero";
}

Fault fault_in_primes(const u64* primes, size_t count) {
    if (count == 0 || count > NTT_MOST_PRIMES) return "there must be 1 to 63 primes";
    for (size_t j = 0; j < count; ++j) {
        if (primes[j] % 2 == 0 || primes[j] >> 30 == 0 || primes[j] >> NTT_PRIME_BITS) {
            return "each prime must be odd, and between 2^30 and 2^50";
        }
    }
    return nullptr;
}

bool serves(const Numbers& input, const Numbers& out) {
    return input.rows == 1 || input.rows == out.rows;
}

Fault fault_in_operands(const Limbs& m, const Numbers& a, const Numbers& b, const Numbers& out) {
    if (a.limbs != m.count || b.limbs != m.count || out.limbs != m.count) return other_limbs;
    return serves(a, out) && serves(b, out) ? nullptr : other_rows;
}

// An input as the kernels take it.
Numbers repeating(Numbers input) {
    if (input.rows == 1) input.row_stride = 0;
    if (input.terms == 1) input.term_stride = 0;
    return input;
}

// Runs body(crew, a Modulus).
template <class Body>
ntt_status run_modulo(ntt_call* call, const Limbs& m, Body body) {
    if (const Fault fault = fault_in_modulus(m)) return refuse(call, fault);
    return run(call, [&](Crew& crew) {
        with_modulus(crew, m, [&](const auto& modulus) { body(crew, modulus); });
    });
}

}  // namespace

const MultiwordKernels& ntt::beside(const Kernels& engine) {
    size_t i = 0;
    while (&tables[i]->engine != &engine) ++i;
    return *tables[i];
}

ntt_status ntt_multiword_reduce(ntt_call* call, const Limbs* m, const Numbers* numbers,
                                int is_signed, const Numbers* out) {
    if (numbers->limbs == 0) return refuse(call, "a number must have a limb");
    if (out->limbs != m->count) return refuse(call, other_limbs);
    if (numbers->terms != out->terms) return refuse(call, "the lengths differ");
    if (!serves(*numbers, *out)) return refuse(call, other_rows);
    return run_modulo(call, *m, [&](Crew& crew, const auto& modulus) {
        reduce(crew, modulus, repeating(*numbers), is_signed, *out);
    });
}

ntt_status ntt_multiword_elementwise(ntt_call* call, const Limbs* m, int operation,
                                     const Numbers* a, const Numbers* b, const Numbers* out) {
    if (operation < NTT_ADD || operation > NTT_MULTIPLY) {
        return refuse(call, "there is no such operation");
    }
    if (a->terms != out->terms || (b->terms != a->terms && b->terms != 1)) {
        return refuse(call, "the lengths differ");
    }
    if (const Fault fault = fault_in_operands(*m, *a, *b, *out)) return refuse(call, fault);
    return run_modulo(call, *m, [&](Crew& crew, const auto& modulus) {
        elementwise(crew, modulus, operation, repeating(*a), repeating(*b), *out);
    });
}

ntt_status ntt_multiword_schoolbook(ntt_call* call, const Limbs* m, const Numbers* a,
                                    const Numbers* b, size_t start, const Numbers* out) {
    if (const Fault fault = fault_in_operands(*m, *a, *b, *out)) return refuse(call, fault);
    return run_modulo(call, *m, [&](Crew& crew, const auto& modulus) {
        schoolbook(crew, modulus, repeating(*a), repeating(*b), start, *out);
    });
}

ntt_status ntt_multiword_euclid(ntt_call* call, const Limbs* prime, size_t floor,
                                const Numbers* out, int* is_done) {
    if (out->rows != 2 || out->terms == 0) return refuse(call, "there must be two rows with terms");
    if (floor == 0) return refuse(call, "the floor must be at least 1");
    if (out->limbs != prime->count) return refuse(call, other_limbs);
    return run_modulo(call, *prime, [&](Crew& crew, const auto& modulus) {
        *is_done = euclid(crew, modulus, *out, floor);
    });
}

ntt_status ntt_multiword_evaluate(ntt_call* call, const Limbs* prime, const u64* root,
                                  const Box* residues, const u64* scale, const u64* ratios,
                                  const Box* out) {
    if (const Fault fault = fault_in_boxes(*residues, *out)) return refuse(call, fault);
    return run_modulo(call, *prime, [&](Crew& crew, const auto& modulus) {
        evaluate(crew, modulus, root, *residues, scale, ratios, *out);
    });
}

ntt_status ntt_multiword_split(ntt_call* call, const u64* primes, const Numbers* numbers,
                               size_t bits, int is_signed, const Matrix* out) {
    if (const Fault fault = fault_in_primes(primes, out->rows)) return refuse(call, fault);
    if (numbers->limbs == 0 || bits > 64 * numbers->limbs) {
        return refuse(call, "the numbers have too few limbs");
    }
    if (numbers->rows * numbers->terms != out->terms) return refuse(call, "the lengths differ");
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        beside(kernels).split(crew, primes, *numbers, bits, is_signed, *out);
    });
}

ntt_status ntt_multiword_join(ntt_call* call, const Limbs* m, const Residues* residues,
                              const Numbers* multiples, const Numbers* out) {
    if (const Fault fault = fault_in_primes(residues->prime, residues->primes)) {
        return refuse(call, fault);
    }
    if (multiples->rows != 1 || multiples->terms != 2 * residues->primes + 1 ||
        multiples->limbs != out->limbs) {
        return refuse(call, "the multiples do not fit the primes and the result");
    }
    if (out->rows != 1 || out->terms != residues->count) return refuse(call, "the lengths differ");
    if (const Fault fault = m ? fault_in_modulus(*m) : nullptr) return refuse(call, fault);
    if (m && m->count != out->limbs) return refuse(call, other_limbs);
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        if (m) return beside(kernels).join_modulo(crew, *m, *residues, *multiples, *out);
        beside(kernels).join_signed(crew, *residues, *multiples, *out);
    });
}
