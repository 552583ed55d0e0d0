// A short product by transform, with the primes and the layout that Python chose for it.
#pragma once

#include <vector>

#include "../runtime/arena.hpp"
#include "field.hpp"

namespace ntt {
namespace {

// _engines/native/short_plans.py makes these, and never changes the arrays that it gives them.
class ShortPlan {
  public:
    ShortPlan(Engine engine, nb::tuple fields, nb::handle constants, size_t length, size_t block,
              size_t kept, size_t products)
        : cost(products), arrays_(nb::make_tuple(fields, constants)), layout_{length, block, kept} {
        for (nb::handle field : fields) {
            fields_.push_back(HeldField(engine, nb::cast<nb::tuple>(field)).field);
        }
        const Words words(constants);
        const size_t primes = fields_.size();
        require(primes >= 1 && primes <= most_primes, "bad number of primes");
        require(words.size() == primes + primes * (primes + 1) / 2, "bad weights");
        constants_ = words.flat();
    }

    const size_t cost;  // the definition does this many products of terms in the same time

    bool is_modulo(u64 m) const { return fields_.size() == 1 && fields_[0].prime == m; }
    size_t words() const { return fields_.size() * layout_.kept; }

    // Leaves `count` terms of x[0] * x[1], from `start` on, in the first of words() words of `out`.
    // They are residues modulo m, or signed words if m is 0.
    ntt_status run(ntt_call* call, const Operand* x, u64 m, size_t start, size_t count,
                   u64* out) const {
        const size_t primes = fields_.size(), kept = layout_.kept;
        if (start + count > kept) return call->error = "the plan is too short", NTT_BAD_ARGUMENT;
        const u64* values[most_primes];
        for (size_t j = 0; j < primes; ++j) {
            // An output as long as the transform doubles as its workspace.
            const Matrix row = {out + j * kept, 1, start ? count : kept, 0};
            const ntt_status status = ntt_dot(call, &fields_[j], &layout_, x, 1, start, &row);
            if (status != NTT_OK) return status;
            values[j] = row.data;
        }
        if (is_modulo(m)) return NTT_OK;
        const Residues residues = {primes, count, constants_, constants_ + primes, values};
        if (m == 0) return ntt_crt_signed(call, &residues, 1, out);
        return ntt_crt_modulo(call, &residues, m, out);
    }

  private:
    static constexpr size_t most_primes = 4;

    nb::object arrays_;  // into which the fields and the constants point
    Layout layout_;
    std::vector<Field> fields_;
    const u64* constants_;
};

}  // namespace
}  // namespace ntt
