// The transforms of ntt.h: check that the arguments fit together, pick the lanes, run.
#include "../runtime/arena.hpp"
#include "call.hpp"

using namespace ntt;

namespace {

const TransformKernels& lanes_for(const ntt_engine* engine, u64 prime) {
    if (prime >> 30 == 0) return engine->kernels.narrow;
    return prime >> 50 == 0 ? engine->kernels.wide : engine->kernels.full;
}

constexpr Fault too_few_roots = "there are too few roots for the length";

Fault fault_in_field(const ntt_call* call, const Field& field) {
    if (field.prime < 3 || field.prime % 2 == 0) return "the prime must be odd and at least 3";
    if (!is_power_of_two(field.count)) return "the number of roots must be a power of two";
    return call->engine ? nullptr : no_engine;
}

Fault fault_in_layout(const TransformKernels& lanes, const Field& field, const Layout& layout) {
    if (!is_power_of_two(layout.length) || !is_power_of_two(layout.block) || layout.block < 16) {
        return "the length and the block must be powers of two from 16 up";
    }
    if (layout.kept == 0 || layout.kept > layout.length || layout.kept % layout.block) {
        return "the kept values must be whole blocks within the length";
    }
    const size_t longest_leaf = layout.block < 2 * lanes.width ? lanes.width : 2 * lanes.width;
    const bool enough_roots = layout.length / longest_leaf <= 2 * field.count;
    return enough_roots ? nullptr : too_few_roots;
}

Fault fault_in_spectrum(const TransformKernels& lanes, const Layout& layout,
                        const Matrix& spectrum) {
    if (spectrum.terms * sizeof(u64) != layout.kept * lanes.word_bytes) {
        return "a spectrum does not fit the layout";
    }
    const u64 step = spectrum.rows > 1 ? u64(spectrum.stride) * sizeof(u64) : 0;
    const bool aligned = (u64(spectrum.data) | step) % 64 == 0;
    return aligned ? nullptr : "a spectrum must start on a 64-byte boundary";
}

Fault fault_in_operand(const TransformKernels& lanes, const Layout& layout, const Operand& operand,
                       const Matrix& out) {
    if (operand.form < NTT_REDUCED || operand.form > NTT_SPECTRUM) return "there is no such form";
    if (!serves(operand.values, out)) return other_rows;
    if (operand.form == NTT_SPECTRUM) return fault_in_spectrum(lanes, layout, operand.values);
    return operand.values.terms <= layout.kept ? nullptr : "an operand does not fit the layout";
}

// Runs body(crew, the operands as the kernels take them).
template <class Body>
ntt_status run_on_operands(ntt_call* call, const Operand* x, size_t count, Body body) {
    return run(call, [&](Crew& crew) {
        const Scratch scratch(count * sizeof(Operand));
        if (!scratch.data) return crew.starve();
        Operand* const operands = static_cast<Operand*>(scratch.data);
        for (size_t k = 0; k < count; ++k) operands[k] = {repeating(x[k].values), x[k].form};
        body(crew, operands);
    });
}

}  // namespace

ntt_lanes ntt_lanes_for(const ntt_engine* engine, u64 prime) {
    const TransformKernels& lanes = lanes_for(engine, prime);
    return {lanes.word_bytes, lanes.width};
}

ntt_status ntt_fill_roots(ntt_call* call, u64 generator, const Field* out) {
    if (const Fault fault = fault_in_field(call, *out)) return refuse(call, fault);
    if (generator >= out->prime) return refuse(call, "the generator must be below the prime");
    const TransformKernels& lanes = lanes_for(call->engine, out->prime);
    return run(call, [&](Crew&) { lanes.fill_roots(*out, generator); });
}

ntt_status ntt_forward(ntt_call* call, const Field* field, const Layout* layout,
                       const Operand* operand, const Matrix* out) {
    if (const Fault fault = fault_in_field(call, *field)) return refuse(call, fault);
    const TransformKernels& lanes = lanes_for(call->engine, field->prime);
    if (const Fault fault = fault_in_layout(lanes, *field, *layout)) return refuse(call, fault);
    if (const Fault fault = fault_in_spectrum(lanes, *layout, *out)) return refuse(call, fault);
    if (operand->form == NTT_SPECTRUM) return refuse(call, "the operand is a spectrum already");
    if (const Fault fault = fault_in_operand(lanes, *layout, *operand, *out)) {
        return refuse(call, fault);
    }
    return run(call, [&](Crew& crew) {
        lanes.forward(crew, *field, *layout, {repeating(operand->values), operand->form}, *out);
    });
}

ntt_status ntt_dot(ntt_call* call, const Field* field, const Layout* layout, const Operand* x,
                   size_t pairs, size_t start, const Matrix* out) {
    if (const Fault fault = fault_in_field(call, *field)) return refuse(call, fault);
    const TransformKernels& lanes = lanes_for(call->engine, field->prime);
    if (const Fault fault = fault_in_layout(lanes, *field, *layout)) return refuse(call, fault);
    if (pairs == 0) return refuse(call, "there must be a pair of operands");
    if (start > layout->kept || out->terms > layout->kept - start) {
        return refuse(call, "the window does not fit the layout");
    }
    const size_t count = 2 * pairs;
    for (size_t k = 0; k < count; ++k) {
        if (const Fault fault = fault_in_operand(lanes, *layout, x[k], *out)) {
            return refuse(call, fault);
        }
    }
    return run_on_operands(call, x, count, [&](Crew& crew, const Operand* operands) {
        lanes.dot(crew, *field, *layout, operands, count, start, *out);
    });
}

ntt_status ntt_dot_spectra(ntt_call* call, const Field* field, const Operand* x, size_t pairs,
                           const Matrix* leads, int by_lane, const Matrix* out) {
    if (const Fault fault = fault_in_field(call, *field)) return refuse(call, fault);
    if (pairs == 0) return refuse(call, "there must be a pair of operands");
    const TransformKernels& lanes = lanes_for(call->engine, field->prime);
    const size_t polynomials = out->rows * (by_lane ? lanes.width : 1);
    if (leads->rows != 1 || (leads->terms != 1 && leads->terms != polynomials)) {
        return refuse(call, "there must be one highest term, or one for each polynomial");
    }
    const auto whole = [&](const Matrix& spectrum) {
        const size_t length = spectrum.terms * sizeof(u64) / lanes.word_bytes;
        return Layout{length, length, length};
    };
    const Layout given = whole(x[0].values), wanted = whole(*out);
    if (wanted.length / 2 > given.length || given.length / 2 > wanted.length) {
        return refuse(call, "the length may at most double or halve");
    }
    const Layout both[] = {given, wanted};
    for (const Layout& layout : both) {
        if (const Fault fault = fault_in_layout(lanes, *field, layout)) return refuse(call, fault);
        if (layout.length / lanes.width > 2 * field->count) return refuse(call, too_few_roots);
    }
    if (const Fault fault = fault_in_spectrum(lanes, wanted, *out)) return refuse(call, fault);
    for (size_t k = 0; k < 2 * pairs; ++k) {
        if (x[k].form != NTT_SPECTRUM) return refuse(call, "an operand is no spectrum");
        if (const Fault fault = fault_in_operand(lanes, given, x[k], *out)) {
            return refuse(call, fault);
        }
    }
    return run_on_operands(call, x, 2 * pairs, [&](Crew& crew, const Operand* operands) {
        lanes.dot_spectra(crew, *field, operands, 2 * pairs, *leads, by_lane, *out);
    });
}

ntt_status ntt_euclid(ntt_call* call, size_t floor, u64 prime, const Matrix* out) {
    if (out->rows < 2 || out->rows > 3 || out->terms == 0) {
        return refuse(call, "there must be two or three rows with terms");
    }
    if (floor == 0 || prime < 2) {
        return refuse(call, "the floor must be at least 1, and the prime at least 2");
    }
    return run_on_engine(call, [&](const Kernels&, Crew& crew) {
        lanes_for(call->engine, prime).euclid(crew, *out, floor, prime);
    });
}

ntt_status ntt_evaluate(ntt_call* call, const Field* field, const Box* residues, u64 scale,
                        const u64* ratios, const Box* out) {
    if (const Fault fault = fault_in_field(call, *field)) return refuse(call, fault);
    if (const Fault fault = fault_in_boxes(*residues, *out)) return refuse(call, fault);
    const size_t points = out->shape[1];
    if (points > 2 * field->count) return refuse(call, "there are too few roots for the points");
    const TransformKernels& lanes = lanes_for(call->engine, field->prime);
    return run(call,
               [&](Crew& crew) { lanes.evaluate(crew, *field, *residues, scale, ratios, *out); });
}
