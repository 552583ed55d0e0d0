// The transforms of ntt.h: check that the arguments fit together, pick the lanes, run.
#include <vector>

#include "call.hpp"

using namespace ntt;

namespace {

const TransformKernels& lanes_for(const Kernels& kernels, u64 prime) {
    if (prime >> 30 == 0) return kernels.narrow;
    return prime >> 50 == 0 ? kernels.wide : kernels.full;
}

const TransformKernels& checked_lanes(const ntt_call* call, const Field& field) {
    check(field.prime > 2 && field.prime % 2, "the prime must be odd and at least 3");
    check(is_power_of_two(field.count), "the number of roots must be a power of two");
    return lanes_for(kernels_of(call), field.prime);
}

void check_layout(const TransformKernels& lanes, const Field& field, const Layout& layout) {
    check(is_power_of_two(layout.length) && is_power_of_two(layout.block) && layout.block >= 16,
          "the length and the block must be powers of two from 16 up");
    check(layout.kept > 0 && layout.kept <= layout.length && layout.kept % layout.block == 0,
          "the kept values must be whole blocks within the length");
    check(layout.length / lanes.width <= 2 * field.count, "there are too few roots for the length");
}

void check_spectrum(const TransformKernels& lanes, const Layout& layout, const Matrix& spectrum) {
    check(spectrum.terms * sizeof(u64) == layout.kept * lanes.word_bytes,
          "a spectrum does not fit the layout");
    const u64 step = spectrum.rows > 1 ? u64(spectrum.stride) * sizeof(u64) : 0;
    check((u64(spectrum.data) | step) % 64 == 0, "a spectrum must start on a 64-byte boundary");
}

Operand checked_operand(const TransformKernels& lanes, const Layout& layout, const Operand& operand,
                        const Matrix& out) {
    check(operand.form >= NTT_REDUCED && operand.form <= NTT_SPECTRUM, "there is no such form");
    if (operand.form == NTT_SPECTRUM) {
        check_spectrum(lanes, layout, operand.values);
    } else {
        check(operand.values.terms <= layout.kept, "an operand does not fit the layout");
    }
    return {rows_for(operand.values, out), operand.form};
}

}  // namespace

ntt_lanes ntt_lanes_for(const ntt_engine* engine, u64 prime) {
    const TransformKernels& lanes = lanes_for(engine->kernels, prime);
    return {lanes.word_bytes, lanes.width};
}

ntt_status ntt_fill_roots(ntt_call* call, u64 generator, const Field* out) {
    return guarded(call, [&](Crew&) {
        const TransformKernels& lanes = checked_lanes(call, *out);
        check(generator < out->prime, "the generator must be below the prime");
        lanes.fill_roots(*out, generator);
    });
}

ntt_status ntt_forward(ntt_call* call, const Field* field, const Layout* layout,
                       const Operand* operand, const Matrix* out) {
    return guarded(call, [&](Crew& crew) {
        const TransformKernels& lanes = checked_lanes(call, *field);
        check_layout(lanes, *field, *layout);
        check_spectrum(lanes, *layout, *out);
        check(operand->form != NTT_SPECTRUM, "the operand is a spectrum already");
        lanes.forward(crew, *field, *layout, checked_operand(lanes, *layout, *operand, *out), *out);
    });
}

ntt_status ntt_dot(ntt_call* call, const Field* field, const Layout* layout, const Operand* x,
                   size_t pairs, size_t start, const Matrix* out) {
    return guarded(call, [&](Crew& crew) {
        const TransformKernels& lanes = checked_lanes(call, *field);
        check_layout(lanes, *field, *layout);
        check(pairs > 0, "there must be a pair of operands");
        check(start <= layout->kept && out->terms <= layout->kept - start,
              "the window does not fit the layout");
        std::vector<Operand> operands(x, x + 2 * pairs);
        for (Operand& operand : operands) operand = checked_operand(lanes, *layout, operand, *out);
        lanes.dot(crew, *field, *layout, operands.data(), operands.size(), start, *out);
    });
}

ntt_status ntt_evaluate(ntt_call* call, const Field* field, const Box* residues, u64 scale,
                        const Box* out) {
    return guarded(call, [&](Crew& crew) {
        const TransformKernels& lanes = checked_lanes(call, *field);
        for (int k = 0; k < 3; ++k) check(residues->shape[k] == out->shape[k], "the shapes differ");
        const size_t points = out->shape[1];
        check(is_power_of_two(points), "the number of points must be a power of two");
        check(points <= 2 * field->count, "there are too few roots for the points");
        lanes.evaluate(crew, *field, *residues, scale, *out);
    });
}
