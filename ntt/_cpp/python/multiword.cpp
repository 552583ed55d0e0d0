// One method for each kernel of multiword.h: describe the arrays in its terms, and call it.
#include <optional>

#include "numbers.hpp"
#include "residues.hpp"

namespace ntt {
namespace {

struct Multiword {
    Engine engine;
};

struct HeldModulus {
    Words words;
    Limbs limbs;

    explicit HeldModulus(nb::handle array) : words(array), limbs{words.flat(), words.size()} {}
};

void reduce(Multiword self, size_t workers, nb::handle modulus, nb::handle numbers, bool is_signed,
            nb::handle out) {
    const HeldModulus m(modulus);
    const RawArray source(numbers), target(out, true);
    const Numbers from = source.rows(), to = target.rows();
    run_released(self.engine, workers, [&](ntt_call* call) {
        return ntt_multiword_reduce(call, &m.limbs, &from, is_signed, &to);
    });
}

void elementwise(Multiword self, size_t workers, nb::handle modulus, int operation, nb::handle a,
                 nb::handle b, nb::handle out) {
    const HeldModulus m(modulus);
    const RawArray first(a), second(b), target(out, true);
    const Numbers x = first.rows(), y = second.rows(), result = target.rows();
    run_released(self.engine, workers, [&](ntt_call* call) {
        return ntt_multiword_elementwise(call, &m.limbs, operation, &x, &y, &result);
    });
}

void schoolbook(Multiword self, size_t workers, nb::handle modulus, nb::handle a, nb::handle b,
                size_t start, nb::handle out) {
    const HeldModulus m(modulus);
    const RawArray first(a), second(b), target(out, true);
    const Numbers x = first.rows(), y = second.rows(), result = target.rows();
    run_released(self.engine, workers, [&](ntt_call* call) {
        return ntt_multiword_schoolbook(call, &m.limbs, &x, &y, start, &result);
    });
}

bool euclid(Multiword self, nb::handle prime, size_t floor, nb::handle out) {
    const HeldModulus p(prime);
    const RawArray target(out, true);
    const Numbers pair = target.rows();
    int is_done = 0;
    run_released(self.engine, 1, [&](ntt_call* call) {
        return ntt_multiword_euclid(call, &p.limbs, floor, &pair, &is_done);
    });
    return is_done;
}

void evaluate(Multiword self, size_t workers, nb::handle prime, nb::handle root_and_scale,
              nb::handle values, nb::handle ratios, nb::handle out) {
    const HeldModulus p(prime);
    const size_t limbs = p.limbs.count;
    const RawArray constants(root_and_scale), source(values), target(out, true);
    require(source.limbs() == limbs && target.limbs() == limbs, "expected residues");
    const Box from = source.box(), to = target.box();
    const u64* const root = constants.flat(2, limbs);
    std::optional<RawArray> held;
    const u64* const each =
        ratios.is_none() ? nullptr : held.emplace(ratios).flat(to.shape[2], limbs);
    run_released(self.engine, workers, [&](ntt_call* call) {
        return ntt_multiword_evaluate(call, &p.limbs, root, &from, root + limbs, each, &to);
    });
}

void split(Multiword self, size_t workers, nb::handle primes, nb::handle numbers, size_t bits,
           bool is_signed, nb::handle out) {
    const Words given(primes), target(out, true);
    const RawArray source(numbers);
    const Numbers from = source.rows();
    const Matrix to = target.matrix();
    require(given.size() == to.rows, "bad output size");
    const u64* const prime = given.flat();
    run_released(self.engine, workers, [&](ntt_call* call) {
        return ntt_multiword_split(call, prime, &from, bits, is_signed, &to);
    });
}

void join(Multiword self, size_t workers, nb::handle modulus, nb::list values, nb::handle constants,
          nb::handle multiples, nb::handle out) {
    std::optional<HeldModulus> held_modulus;
    const Limbs* const m = modulus.is_none() ? nullptr : &held_modulus.emplace(modulus).limbs;
    const HeldResidues held(values, constants, values.size());
    const RawArray table(multiples), target(out, true);
    const Numbers known = table.rows(), to = target.rows();
    run_released(self.engine, workers, [&](ntt_call* call) {
        return ntt_multiword_join(call, m, &held.residues, &known, &to);
    });
}

}  // namespace

void bind_multiword(nb::module_& module) {
    using nb::arg;
    nb::class_<Multiword>(module, "Multiword")
        .def(nb::init<Engine>())
        .def("reduce", reduce)
        .def("elementwise", elementwise)
        .def("schoolbook", schoolbook)
        .def("euclid", euclid)
        .def("evaluate", evaluate, arg(), arg(), arg(), arg(), arg().none(), arg())
        .def("split", split)
        .def("join", join, arg(), arg().none(), arg(), arg(), arg(), arg());
}

}  // namespace ntt
