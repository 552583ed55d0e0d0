// One method for each kernel of an engine: describe the arrays in the terms of ntt.h, and call it.
#include <optional>
#include <vector>

#include "field.hpp"
#include "residues.hpp"

namespace ntt {
namespace {

Layout layout_of(nb::handle sizes) {
    return {nb::cast<size_t>(sizes[0]), nb::cast<size_t>(sizes[1]), nb::cast<size_t>(sizes[2])};
}

// The factors of a sum of products, from a list of (array, form).
struct HeldPairs {
    const size_t count, pairs;
    HeldArrays sources;
    std::vector<Operand> operands;

    explicit HeldPairs(nb::list values_and_forms)
        : count(values_and_forms.size()), pairs(count / 2), sources(count), operands(count) {
        require(count % 2 == 0, "the operands must come in pairs");
        for (size_t k = 0; k < count; ++k) {
            const nb::object given = values_and_forms[k];
            operands[k] = {sources[k].emplace(given[0]).matrix(), nb::cast<int>(given[1])};
        }
    }
};

nb::tuple lanes(Engine engine, u64 prime) {
    const ntt_lanes found = ntt_lanes_for(engine.handle, prime);
    return nb::make_tuple(found.word_bytes, found.width);
}

void fill_roots(Engine engine, u64 generator, nb::tuple out) {
    const HeldField held(engine, out);
    run_released(engine, 1,
                 [&](ntt_call* call) { return ntt_fill_roots(call, generator, &held.field); });
}

void forward(Engine engine, size_t workers, nb::tuple field, nb::handle sizes, nb::handle values,
             int form, nb::handle out) {
    const HeldField held(engine, field);
    const Layout layout = layout_of(sizes);
    const Words source(values), target(out, true);
    const Operand operand = {source.matrix(), form};
    const Matrix spectrum = target.matrix();
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_forward(call, &held.field, &layout, &operand, &spectrum);
    });
}

void dot(Engine engine, size_t workers, nb::tuple field, nb::handle sizes,
         nb::list values_and_forms, size_t start, nb::handle out) {
    const HeldField held(engine, field);
    const Layout layout = layout_of(sizes);
    const Words target(out, true);
    const Matrix result = target.matrix();
    const HeldPairs x(values_and_forms);
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_dot(call, &held.field, &layout, x.operands.data(), x.pairs, start, &result);
    });
}

void dot_spectra(Engine engine, size_t workers, nb::tuple field, nb::list values_and_forms,
                 nb::handle leads, bool by_lane, nb::handle out) {
    const HeldField held(engine, field);
    const Words given(leads), target(out, true);
    const Matrix highest = given.matrix(), result = target.matrix();
    const HeldPairs x(values_and_forms);
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_dot_spectra(call, &held.field, x.operands.data(), x.pairs, &highest, by_lane,
                               &result);
    });
}

void evaluate(Engine engine, size_t workers, nb::tuple field, nb::handle values, u64 scale,
              nb::handle ratios, nb::handle out) {
    const HeldField held(engine, field);
    const Words source(values), target(out, true);
    const Box from = source.box(), to = target.box();
    std::optional<Words> given;
    const u64* const each = ratios.is_none() ? nullptr : given.emplace(ratios).flat();
    require(!given || given->size() == to.shape[2], "bad number of ratios");
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_evaluate(call, &held.field, &from, scale, each, &to);
    });
}

void crt_modulo(Engine engine, size_t workers, nb::list values, nb::handle constants, u64 modulus,
                nb::handle out) {
    const HeldResidues held(values, constants);
    const Words target(out, true);
    require(target.size() == held.residues.count, "bad output size");
    u64* const result = target.flat();
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_crt_modulo(call, &held.residues, modulus, result);
    });
}

void crt_signed(Engine engine, size_t workers, nb::list values, nb::handle constants, size_t words,
                nb::handle out) {
    const HeldResidues held(values, constants);
    const Words target(out, true);
    require(target.size() == held.residues.count * words, "bad output size");
    u64* const result = target.flat();
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_crt_signed(call, &held.residues, words, result);
    });
}

void crt_carry(Engine engine, size_t workers, nb::list values, nb::handle constants,
               nb::handle addend, u64 base, nb::handle out) {
    const HeldResidues held(values, constants);
    const Words target(out, true);
    require(target.size() == held.residues.count, "bad output size");
    std::optional<Words> extra;
    const u64* const added = addend.is_none() ? nullptr : extra.emplace(addend).flat();
    require(!extra || extra->size() == held.residues.count, "bad addend size");
    u64* const digits = target.flat();
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_crt_carry(call, &held.residues, added, base, digits);
    });
}

void rebase(Engine engine, size_t workers, nb::handle digits, u64 from, u64 to, nb::handle out) {
    const Words source(digits), target(out, true);
    const Matrix operand = source.matrix(), result = target.matrix();
    run_released(engine, workers,
                 [&](ntt_call* call) { return ntt_rebase(call, &operand, from, to, &result); });
}

nb::tuple extremes(Engine engine, size_t workers, nb::handle words, bool is_signed) {
    const Words source(words);
    const u64* const data = source.flat();
    u64 found[2];
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_extremes(call, data, source.size(), is_signed, found);
    });
    return is_signed ? nb::make_tuple(i64(found[0]), i64(found[1]))
                     : nb::make_tuple(found[0], found[1]);
}

void reduce(Engine engine, size_t workers, nb::handle words, bool is_signed, u64 modulus,
            nb::handle out) {
    const Words source(words), target(out, true);
    require(source.size() == target.size(), "bad output size");
    u64 *const from = source.flat(), *const to = target.flat();
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_reduce(call, from, source.size(), is_signed, modulus, to);
    });
}

void elementwise(Engine engine, size_t workers, int operation, nb::handle a, nb::handle b,
                 u64 modulus, nb::handle out) {
    const Words first(a), second(b), target(out, true);
    const Matrix x = first.matrix(), y = second.matrix(), result = target.matrix();
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_elementwise(call, operation, &x, &y, modulus, &result);
    });
}

void schoolbook(Engine engine, size_t workers, nb::handle a, nb::handle b, u64 modulus,
                size_t start, nb::handle out) {
    const Words first(a), second(b), target(out, true);
    const Matrix x = first.matrix(), y = second.matrix(), result = target.matrix();
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_schoolbook(call, &x, &y, modulus, start, &result);
    });
}

void butterflies(Engine engine, size_t workers, int kind, nb::handle values, u64 modulus,
                 nb::handle out) {
    const Words source(values), target(out, true);
    const Matrix operand = source.matrix(), result = target.matrix();
    run_released(engine, workers, [&](ntt_call* call) {
        return ntt_butterflies(call, kind, &operand, modulus, &result);
    });
}

void euclid(Engine engine, size_t floor, u64 prime, nb::handle out) {
    const Words target(out, true);
    const Matrix pair = target.matrix();
    run_released(engine, 1, [&](ntt_call* call) { return ntt_euclid(call, floor, prime, &pair); });
}

void recur(Engine engine, nb::handle taps, nb::handle ratios, u64 modulus, nb::handle out) {
    const Words source(taps), target(out, true);
    const Matrix rows = source.matrix(), result = target.matrix();
    std::optional<Words> given;
    const u64* const each = ratios.is_none() ? nullptr : given.emplace(ratios).flat();
    require(!given || given->size() == result.terms, "bad number of ratios");
    run_released(engine, 1,
                 [&](ntt_call* call) { return ntt_recur(call, &rows, each, modulus, &result); });
}

nb::dict usable_engines() {
    nb::dict usable;
    for (size_t i = 0; const ntt_engine* const handle = ntt_engine_at(i); ++i) {
        usable[ntt_engine_name(handle)] = Engine{handle};
    }
    return usable;
}

}  // namespace

void bind_kernels(nb::module_& module) {
    using nb::arg;
    nb::class_<Engine>(module, "Engine")
        .def("lanes", lanes)
        .def("fill_roots", fill_roots)
        .def("forward", forward)
        .def("dot", dot)
        .def("dot_spectra", dot_spectra)
        .def("evaluate", evaluate, arg(), arg(), arg(), arg(), arg().none(), arg())
        .def("crt_modulo", crt_modulo)
        .def("crt_signed", crt_signed)
        .def("crt_carry", crt_carry, arg(), arg(), arg(), arg().none(), arg(), arg())
        .def("rebase", rebase)
        .def("extremes", extremes)
        .def("reduce", reduce)
        .def("elementwise", elementwise)
        .def("schoolbook", schoolbook)
        .def("butterflies", butterflies)
        .def("euclid", euclid)
        .def("recur", recur, arg(), arg().none(), arg(), arg());
    module.def("usable_engines", usable_engines);
}

}  // namespace ntt
