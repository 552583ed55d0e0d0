// The whole of a short product in one call: reduce, multiply by the definition, and wrap around.
#include "../kernels/scalar.hpp"
#include "../runtime/arena.hpp"
#include "call.hpp"

using namespace ntt;

namespace {

struct Factor {
    const u64* words;
    size_t terms;
    bool is_signed;

    u64 magnitude() const {
        u64 most = 0;
        for (size_t i = 0; i < terms; ++i) {
            most = greater(most, is_signed && words[i] >> 63 ? -words[i] : words[i]);
        }
        return most;
    }

    bool is_below(u64 modulus) const {
        // A negative word reads as at least 2^63.
        const u64 limit = is_signed ? lesser(modulus, u64(1) << 63) : modulus;
        return Factor{words, terms, false}.magnitude() < limit;
    }

    Matrix row() const { return {const_cast<u64*>(words), 1, terms, 0}; }
};

// Arithmetic modulo 2^64 is exact if no result can reach 2^63 in magnitude. A result sums at most
// one product for each term of the shorter factor, in each period of the longer.
bool fits_int64(const Factor& longer, const Factor& shorter, size_t period) {
    const size_t periods = period ? divide_up(longer.terms, period) : 1;
    const u64 largest_product = u64(INT64_MAX) / shorter.terms / periods;
    return u128(longer.magnitude()) * shorter.magnitude() <= largest_product;
}

void wrap_around(const u64* terms, const ntt_short& shape, u64* out) {
    for (size_t i = 0; i < shape.period; ++i) out[i] = i < shape.count ? terms[i] : 0;
    bool subtracts = shape.alternates;
    for (size_t first = shape.period; first < shape.count; first += shape.period) {
        const size_t size = lesser(shape.period, shape.count - first);
        for (size_t i = 0; i < size; ++i) {
            const u64 x = out[i], y = terms[first + i], m = shape.modulus;
            out[i] = subtracts ? subtract_modulo(x, y, m) : add_modulo(x, y, m);
        }
        subtracts ^= bool(shape.alternates);
    }
}

// `space` has room for the terms of both factors, and for those of the window.
void multiply(const Kernels& kernels, Crew& crew, const ntt_short& shape, Factor longer,
              Factor shorter, u64* space, u64* out) {
    const u64 m = shape.modulus;
    const auto residues = [&](const Factor& factor, u64* room) -> Factor {
        if (m == 0 || factor.is_below(m)) return factor;
        kernels.reduce(crew, factor.words, factor.terms, factor.is_signed, m, room);
        return {room, factor.terms, false};
    };
    longer = residues(longer, space), shorter = residues(shorter, space + longer.terms);
    u64* const terms = shape.period ? space + longer.terms + shorter.terms : out;
    kernels.schoolbook(crew, longer.row(), shorter.row(), m, shape.start,
                       {terms, 1, shape.count, 0});
    if (shape.period) wrap_around(terms, shape, out);
}

}  // namespace

ntt_status ntt_short_product(ntt_call* call, const ntt_short* shape, const u64* a, const u64* b,
                             u64* out) {
    const Factor x = {a, shape->a_terms, shape->a_signed != 0};
    const Factor y = {b, shape->b_terms, shape->b_signed != 0};
    if (x.terms == 0 || y.terms == 0 || shape->count == 0) return refuse(call, "a row is empty");
    const Factor &longer = x.terms < y.terms ? y : x, &shorter = x.terms < y.terms ? x : y;
    if (shape->modulus == 0 && !fits_int64(longer, shorter, shape->period)) {
        return refuse(call, "the result may not fit a signed word");
    }
    return run_on_engine(call, [&](const Kernels& kernels, Crew& crew) {
        constexpr size_t stack_words = 1024;  // allocating takes as long as a few terms do
        const size_t words = x.terms + y.terms + shape->count;
        if (words <= stack_words) {
            alignas(64) u64 space[stack_words];
            return multiply(kernels, crew, *shape, longer, shorter, space, out);
        }
        const Scratch scratch(words * sizeof(u64));
        if (!scratch.data) return crew.starve();
        multiply(kernels, crew, *shape, longer, shorter, static_cast<u64*>(scratch.data), out);
    });
}
