// The natural numbers of ntt.h and multiword.h, from Python ints to Python ints.
#include <memory>
#include <optional>

#include "../kernels/repack.hpp"
#include "../multiword.h"
#include "../naturals/limbs.hpp"
#include "../runtime/arena.hpp"
#include "field.hpp"
#include "making.hpp"

namespace ntt {
namespace {

// Words that are on the stack if they are few.
class Space {
    static constexpr size_t few = 256;
    u64 own_[few];
    const size_t bytes_;

  public:
    u64* const data;

    explicit Space(size_t count)
        : bytes_(count * sizeof(u64)),
          data(count <= few ? own_ : static_cast<u64*>(ntt_allocate(bytes_))) {
        if (!data) throw std::bad_alloc();
    }
    ~Space() {
        if (data != own_) ntt_release(data, bytes_);
    }
};

size_t limbs_in(const IntReader& number) {
    if (number.count == 0) return 0;
    const size_t top = number.count - 1;
    return (top * digit_bits + floor_log2(number.digits[top])) / 64 + 1;
}

void read_limbs(const IntReader& number, u64* out, size_t count) {
    repack(number.digits, number.count, digit_bits, out, 0, count, 64);
}

// The sign and the limbs of an int, with none to spare. It shares those of a `twin` that is the
// same object, since the kernels know a square by its address.
struct Number {
    const IntReader reader;
    const size_t count = limbs_in(reader);
    const bool is_shared;
    const Space space{is_shared ? 0 : count};
    Limbs limbs = {space.data, count};

    explicit Number(nb::handle number, const Number* twin = nullptr)
        : reader(number.ptr()), is_shared(twin && twin->reader.digits == reader.digits) {
        if (is_shared) {
            limbs = twin->limbs;
        } else {
            read_limbs(reader, space.data, count);
        }
    }
};

class Naturals {
  public:
    Naturals(Engine engine, nb::list fields, nb::handle weights, size_t karatsuba_limbs,
             size_t transform_limbs)
        : engine_(engine), weights_(weights) {
        require(fields.size() == 3 && weights_.size() == 6, "expected three primes");
        tables_ = {{}, weights_.flat(), karatsuba_limbs, transform_limbs};
        for (size_t j = 0; j < 3; ++j) {
            tables_.fields[j] = fields_[j].emplace(engine, nb::cast<nb::tuple>(fields[j])).field;
        }
    }

    nb::object multiply(nb::int_ x, nb::int_ y) const {
        const Number a(x), b(y, &a);
        const size_t count = a.count + b.count;
        const Space out(count);
        run(count, 1, [&](ntt_call* call) {
            return ntt_multiply(call, &tables_, &a.limbs, &b.limbs, out.data);
        });
        return int_from_words(out.data, count, a.reader.negative != b.reader.negative);
    }

    nb::object multiply_long(size_t workers, nb::int_ x, nb::int_ y) const {
        const IntReader a(x.ptr()), b(y.ptr());
        const ntt_digits30 first = {a.digits, a.count}, second = {b.digits, b.count};
        require(a.count && b.count, "a factor is 0");
        const size_t count = a.count + a.count % 2 + b.count + b.count % 2;
        return write_trimmed(&PyLong_Type, count, a.negative != b.negative, [&](u32* out) {
            run_released(engine_, workers, [&](ntt_call* call) {
                return ntt_multiply_long(call, &tables_, &first, &second, out);
            });
        });
    }

    nb::tuple divide(nb::int_ x, nb::int_ y) const {
        const Number a(x), b(y);
        const Space out(a.count + 1);
        run(a.count, 1,
            [&](ntt_call* call) { return ntt_divide(call, &a.limbs, &b.limbs, out.data); });
        return nb::make_tuple(int_from_words(out.data + b.count, a.count + 1 - b.count, false),
                              int_from_words(out.data, b.count, false));
    }

    nb::list lehmer(nb::int_ x, nb::int_ y, size_t floor, size_t rows) const {
        const IntReader a(x.ptr()), b(y.ptr());
        const size_t count = greater(limbs_in(a), limbs_in(b));
        const Space space(6 * count);
        const Matrix out = {space.data, rows, count, i64(count)};
        read_limbs(a, row_of(out, 0), count), read_limbs(b, row_of(out, 1), count);
        run(8 * count, 1, [&](ntt_call* call) { return ntt_lehmer(call, floor, &out); });
        nb::list numbers;
        for (size_t i = 0; i < rows; ++i)
            numbers.append(int_from_words(row_of(out, i), count, false));
        return numbers;
    }

    void store_modulus(nb::int_ modulus, nb::int_ reciprocal, nb::handle out) const {
        const Number m(modulus), r(reciprocal);
        const Words target(out, true);
        u64* const spectra = spectra_for(m, target);
        run(2 * m.count, 1, [&](ntt_call* call) {
            return ntt_store_modulus(call, &tables_, &m.limbs, &r.limbs, spectra);
        });
    }

    nb::object multiply_modulo(size_t workers, nb::int_ modulus, nb::handle stored, nb::int_ x,
                               nb::int_ y) const {
        const Number m(modulus);
        const Number a(x), b(y, &a);
        std::optional<Words> held;
        const u64* const spectra =
            stored.is_none() ? nullptr : spectra_for(m, held.emplace(stored));
        const Space out(m.count);
        run(4 * m.count, workers, [&](ntt_call* call) {
            return ntt_multiply_modulo(call, &tables_, &m.limbs, spectra, &a.limbs, &b.limbs,
                                       out.data);
        });
        return int_from_words(out.data, m.count, false);
    }

  private:
    friend class WeightedTransform;

    const Engine engine_;
    const Words weights_;
    std::optional<HeldField> fields_[3];
    Tables tables_;

    static u64* spectra_for(const Number& m, const Words& spectra) {
        require(spectra.size() == ntt_modulus_words(m.count), "the spectra have another size");
        return spectra.flat();
    }

    // A call of a few microseconds keeps the GIL, as another thread would have it for milliseconds.
    template <class Kernel>
    void run(size_t limbs, size_t workers, Kernel kernel) const {
        if (limbs > 1024) return run_released(engine_, workers, kernel);
        ntt_call call = {engine_.handle, 1, nullptr, nullptr};
        raise_for(kernel(&call), call);
    }
};

// Words on a 64-byte boundary.
struct Held : Scratch {
    explicit Held(size_t count) : Scratch(count * sizeof(u64)) {
        if (!data) throw std::bad_alloc();
    }
    u64* words() const { return static_cast<u64*>(data); }
};

// Python sees the digits of a residue only as a `Held` that it can hand back.
class WeightedTransform {
  public:
    WeightedTransform(const Naturals& naturals, size_t bits, int sign, size_t length,
                      nb::handle roots)
        : naturals_(naturals),
          wrapping_{bits, length, Words(roots).size() / 2, nullptr, sign},
          weights_(ntt_wrapping_words(&wrapping_)) {
        const Words held(roots);
        const u64* const given = held.flat();
        wrapping_.weights = weights_.words();
        naturals.run(length, 1, [&](ntt_call* call) {
            return ntt_wrapping_prepare(call, &naturals.tables_, &wrapping_, given);
        });
    }

    Held* split(nb::int_ x) const {
        const Number a(x);
        return new_digits(1, [&](ntt_call* call, u64* out) {
            return ntt_wrapping_split(call, &wrapping_, &a.limbs, out);
        });
    }

    Held* multiply(size_t workers, const Held& a, const Held& b) const {
        const u64 *const x = digits_in(a), *const y = digits_in(b);
        return new_digits(workers, [&](ntt_call* call, u64* out) {
            return ntt_wrapping_multiply(call, &naturals_.tables_, &wrapping_, x, y, out);
        });
    }

    nb::object join(const Held& a) const {
        const u64* const x = digits_in(a);
        const size_t count = wrapping_.bits / 64 + 1;
        const Space out(count);
        naturals_.run(count, 1, [&](ntt_call* call) {
            return ntt_wrapping_join(call, &wrapping_, x, out.data);
        });
        return int_from_words(out.data, count, false);
    }

  private:
    const Naturals& naturals_;
    ntt_wrapping wrapping_;
    const Held weights_;

    const u64* digits_in(const Held& held) const {
        require(held.size == wrapping_.length * sizeof(u64), "the digits have another length");
        return held.words();
    }

    template <class Kernel>
    Held* new_digits(size_t workers, Kernel kernel) const {
        auto out = std::make_unique<Held>(wrapping_.length);
        naturals_.run(wrapping_.length, workers,
                      [&](ntt_call* call) { return kernel(call, out->words()); });
        return out.release();
    }
};

WeightedTransform* weighted(const Naturals& naturals, size_t bits, int sign, size_t length,
                            nb::handle roots) {
    return new WeightedTransform(naturals, bits, sign, length, roots);
}

}  // namespace

void bind_naturals(nb::module_& module) {
    using nb::arg;
    nb::class_<Naturals>(module, "Naturals")
        .def(nb::init<Engine, nb::list, nb::handle, size_t, size_t>())
        .def("multiply", &Naturals::multiply)
        .def("divide", &Naturals::divide)
        .def("lehmer", &Naturals::lehmer)
        .def("store_modulus", &Naturals::store_modulus)
        .def("multiply_modulo", &Naturals::multiply_modulo, arg(), arg(), arg().none(), arg(),
             arg())
        .def("multiply_long", &Naturals::multiply_long)
        .def("weighted", weighted, nb::keep_alive<0, 1>())
        .def_static("modulus_words", ntt_modulus_words);
    nb::class_<Held>(module, "UnevenDigits");
    nb::class_<WeightedTransform>(module, "WeightedTransform")
        .def("split", &WeightedTransform::split)
        .def("multiply", &WeightedTransform::multiply)
        .def("join", &WeightedTransform::join);
}

}  // namespace ntt
