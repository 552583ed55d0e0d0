// One method for each kernel: unpack the arrays, check that they fit together, run.
#include <optional>

#include "../runtime/dispatch.hpp"
#include "binding.hpp"

namespace ntt {
namespace {

const TransformKernels& lanes_for(const Kernels& kernels, u64 prime) {
    return prime >> 30 == 0 ? kernels.narrow : prime >> 50 == 0 ? kernels.wide : kernels.full;
}

bool power_of_two(size_t n) { return n && (n & (n - 1)) == 0; }

// A prime's lanes, and a table that holds enough roots for `leaves` leaves.
struct BoundField {
    const TransformKernels& lanes;
    Words table;
    Field field;

    BoundField(const Kernels& kernels, u64 prime, nb::handle roots)
        : lanes(lanes_for(kernels, prime)), table(roots), field{prime, table.flat()} {}

    size_t roots() const { return table.size() * 8 / (2 * lanes.word_bytes); }

    Layout layout(nb::handle sizes) const {
        const Layout layout = {nb::cast<size_t>(sizes[0]), nb::cast<size_t>(sizes[1]),
                               nb::cast<size_t>(sizes[2])};
        require(power_of_two(layout.length) && power_of_two(layout.block) && layout.block >= 16 &&
                    layout.kept > 0 && layout.kept <= layout.length &&
                    layout.kept % layout.block == 0 && layout.length / lanes.width <= 2 * roots(),
                "bad layout");
        return layout;
    }

    Operand operand(Matrix values, int form, Layout layout) const {
        const bool fits = Form(form) == Form::spectrum
                              ? values.terms * 8 == layout.kept * lanes.word_bytes &&
                                    (u64(values.data) | u64(values.stride) * 8) % 64 == 0
                              : values.terms <= layout.kept;
        require(fits, "the operand does not fit the layout");
        return {values, Form(form)};
    }
};

// Equally long arrays, one for each prime, and the triangle of Garner's constants by rows.
struct BoundResidues {
    std::optional<Words> arrays[max_primes];
    Residues residues = {};

    BoundResidues(nb::list values, nb::tuple primes, nb::tuple garner) {
        residues.primes = primes.size();
        require(residues.primes - 1 < max_primes && values.size() == primes.size(), "bad primes");
        for (size_t j = 0, next = 0; j < residues.primes; ++j) {
            residues.values[j] = arrays[j].emplace(values[j]).flat();
            residues.count = arrays[0]->size();
            require(arrays[j]->size() == residues.count, "the residue arrays differ in size");
            residues.prime[j] = nb::cast<u64>(primes[j]);
            for (size_t i = 0; i <= j; ++i) residues.garner[j][i] = nb::cast<u64>(garner[next++]);
        }
    }
};

void fill_roots(const Kernels& kernels, u64 prime, u64 generator, nb::handle roots) {
    const BoundField bound(kernels, prime, roots);
    require(power_of_two(bound.roots()), "bad table size");
    run_released(1, [&](Crew&) { bound.lanes.fill_roots(bound.field, generator, bound.roots()); });
}

void forward(const Kernels& kernels, size_t workers, u64 prime, nb::handle roots, nb::handle sizes,
             nb::handle values, int form, nb::handle out) {
    const BoundField bound(kernels, prime, roots);
    const Layout layout = bound.layout(sizes);
    const Words source(values), target(out, true);
    const Matrix spectrum = bound.operand(target.matrix(), int(Form::spectrum), layout).values;
    const Operand operand = bound.operand(source.matrix_for(spectrum), form, layout);
    run_released(workers, [&](Crew& crew) {
        bound.lanes.forward(crew, bound.field, layout, operand, spectrum);
    });
}

void dot(const Kernels& kernels, size_t workers, u64 prime, nb::handle roots, nb::handle sizes,
         nb::list values_and_forms, size_t start, nb::handle out) {
    const BoundField bound(kernels, prime, roots);
    const Layout layout = bound.layout(sizes);
    const Words target(out, true);
    const Matrix result = target.matrix();
    const size_t count = values_and_forms.size();
    require(count > 0 && count % 2 == 0 && count <= max_operands, "bad number of operands");
    require(start + result.terms <= layout.kept, "the window does not fit the layout");
    std::optional<Words> sources[max_operands];
    Operand operands[max_operands];
    for (size_t k = 0; k < count; ++k) {
        const nb::object pair = values_and_forms[k];
        operands[k] = bound.operand(sources[k].emplace(pair[0]).matrix_for(result),
                                    nb::cast<int>(pair[1]), layout);
    }
    run_released(workers, [&](Crew& crew) {
        bound.lanes.dot(crew, bound.field, layout, operands, count, start, result);
    });
}

void evaluate(const Kernels& kernels, size_t workers, u64 prime, nb::handle roots,
              nb::handle values, u64 scale, nb::handle out) {
    const BoundField bound(kernels, prime, roots);
    const Words source(values), target(out, true);
    const Box from = source.box(), to = target.box();
    for (int k = 0; k < 3; ++k) require(from.shape[k] == to.shape[k], "the shapes differ");
    require(power_of_two(from.shape[1]) && from.shape[1] <= 2 * bound.roots(), "bad length");
    run_released(workers,
                 [&](Crew& crew) { bound.lanes.evaluate(crew, bound.field, from, scale, to); });
}

void crt_modulo(const Kernels& kernels, size_t workers, nb::list values, nb::tuple primes,
                nb::tuple garner, u64 modulus, nb::handle out) {
    const BoundResidues bound(values, primes, garner);
    const Words target(out, true);
    require(target.size() == bound.residues.count, "bad output size");
    u64* const result = target.flat();
    run_released(workers,
                 [&](Crew& crew) { kernels.crt_modulo(crew, bound.residues, modulus, result); });
}

void crt_signed(const Kernels& kernels, size_t workers, nb::list values, nb::tuple primes,
                nb::tuple garner, size_t words, nb::handle out) {
    const BoundResidues bound(values, primes, garner);
    const Words target(out, true);
    require((words == 1 || words == primes.size()) && target.size() == bound.residues.count * words,
            "bad output size");
    u64* const result = target.flat();
    run_released(workers,
                 [&](Crew& crew) { kernels.crt_signed(crew, bound.residues, words, result); });
}

void crt_carry(const Kernels& kernels, size_t workers, nb::list values, nb::tuple primes,
               nb::tuple garner, nb::handle addend, u64 base, nb::handle out) {
    const BoundResidues bound(values, primes, garner);
    const Words extra(addend), target(out, true);
    require(base != 1 && target.size() == bound.residues.count &&
                (extra.size() == 0 || extra.size() == bound.residues.count),
            "bad base or size");
    const u64* const added = extra.size() ? extra.flat() : nullptr;
    u64* const digits = target.flat();
    run_released(workers,
                 [&](Crew& crew) { kernels.crt_carry(crew, bound.residues, added, base, digits); });
}

void rebase(const Kernels& kernels, size_t workers, nb::handle digits, u64 from, u64 to,
            nb::handle out) {
    const Words source(digits), target(out, true);
    const Matrix result = target.matrix(), operand = source.matrix_for(result);
    run_released(workers, [&](Crew& crew) { kernels.rebase(crew, operand, from, to, result); });
}

nb::tuple extremes(const Kernels& kernels, size_t workers, nb::handle words, bool is_signed) {
    const Words source(words);
    const u64* const data = source.flat();
    Extremes found = {};
    run_released(workers, [&](Crew& crew) {
        found = kernels.extremes(crew, data, source.size(), is_signed);
    });
    return is_signed ? nb::make_tuple(i64(found.least), i64(found.greatest))
                     : nb::make_tuple(found.least, found.greatest);
}

void reduce(const Kernels& kernels, size_t workers, nb::handle words, bool is_signed, u64 modulus,
            nb::handle out) {
    const Words source(words), target(out, true);
    require(source.size() == target.size(), "bad output size");
    u64 *const from = source.flat(), *const to = target.flat();
    run_released(workers, [&](Crew& crew) {
        kernels.reduce(crew, from, source.size(), is_signed, modulus, to);
    });
}

void elementwise(const Kernels& kernels, size_t workers, int operation, nb::handle a, nb::handle b,
                 u64 modulus, nb::handle out) {
    const Words first(a), second(b), target(out, true);
    const Matrix result = target.matrix();
    const Matrix x = first.matrix_for(result), y = second.matrix_for(result);
    require(x.terms == result.terms && (y.terms == x.terms || y.terms == 1), "the lengths differ");
    run_released(workers, [&](Crew& crew) {
        kernels.elementwise(crew, Operation(operation), x, y, modulus, result);
    });
}

void schoolbook(const Kernels& kernels, size_t workers, nb::handle a, nb::handle b, u64 modulus,
                size_t start, nb::handle out) {
    const Words first(a), second(b), target(out, true);
    const Matrix result = target.matrix();
    const Matrix x = first.matrix_for(result), y = second.matrix_for(result);
    require(x.terms > 0 && y.terms > 0 && result.terms > 0, "an array is empty");
    run_released(workers,
                 [&](Crew& crew) { kernels.schoolbook(crew, x, y, modulus, start, result); });
}

void butterflies(const Kernels& kernels, size_t workers, int kind, nb::handle values, u64 modulus,
                 nb::handle out) {
    const Words source(values), target(out, true);
    const Matrix result = target.matrix(), operand = source.matrix_for(result);
    require(power_of_two(result.terms) && operand.terms == result.terms, "bad length");
    run_released(workers, [&](Crew& crew) {
        kernels.butterflies(crew, Butterfly(kind), operand, modulus, result);
    });
}

void euclid(const Kernels& kernels, nb::handle rows, size_t floor, u64 prime) {
    const Words target(rows, true);
    const Matrix pair = target.matrix();
    require(pair.rows == 2 && floor > 0 && pair.terms > 0 && prime > 1, "bad rows");
    run_released(1, [&](Crew&) { kernels.euclid(pair, floor, prime); });
}

}  // namespace

void bind_kernels(nb::module_& module) {
    nb::class_<Kernels>(module, "Kernels")
        .def("lanes",
             [](const Kernels& kernels, u64 prime) {
                 const TransformKernels& lanes = lanes_for(kernels, prime);
                 return nb::make_tuple(lanes.word_bytes, lanes.width);
             })
        .def("fill_roots", fill_roots)
        .def("forward", forward)
        .def("dot", dot)
        .def("evaluate", evaluate)
        .def("crt_modulo", crt_modulo)
        .def("crt_signed", crt_signed)
        .def("crt_carry", crt_carry)
        .def("rebase", rebase)
        .def("extremes", extremes)
        .def("reduce", reduce)
        .def("elementwise", elementwise)
        .def("schoolbook", schoolbook)
        .def("butterflies", butterflies)
        .def("euclid", euclid)
        .def("short_lists", short_lists, nb::arg("a"), nb::arg("b"), nb::arg("mod").none())
        .def("short_arrays", short_arrays, nb::arg("a"), nb::arg("b"), nb::arg("mod").none());
    module.attr("SHORT_TERMS") = short_terms;
    module.def("usable_kernels", [] {
        nb::dict usable;
        for (const NamedKernels& each : usable_kernels()) {
            usable[each.name] = nb::cast(each.kernels, nb::rv_policy::reference);
        }
        return usable;
    });
}

}  // namespace ntt
