// Short lists and arrays to ntt_short_product or to a plan that Python has kept, where reading and
// planning in Python would cost most.
//
// Each method returns None for whatever it does not take, bad arguments too. Python then does the
// work, or explains the fault.
#include <algorithm>
#include <cstring>
#include <iterator>
#include <optional>

#include "../runtime/arena.hpp"
#include "lists.hpp"
#include "short_plan.hpp"

namespace ntt {
namespace {

// Which terms of the full product are computed, and how they then wrap around, if they do.
struct Window {
    size_t start, count;
    size_t period = 0;
    bool alternates = false;  // x^period is -1

    size_t stop() const { return start + count; }
    size_t outputs() const { return period ? period : count; }
};

// The value of an int in [1, most].
std::optional<u64> positive(nb::handle number, u64 most) {
    u64 word;
    Signs signs;
    if (!read_word(number.ptr(), word, signs) || signs.negative || word - 1 >= most) return {};
    return word;
}

// The modes of _base/math/modes.py, for m and n terms.
std::optional<Window> window_of(size_t m, size_t n, nb::handle mode, nb::handle period,
                                size_t longest_period) {
    if (m == 0 || n == 0 || !PyUnicode_CheckExact(mode.ptr())) return {};
    const auto is = [&](const char* name) {
        return PyUnicode_CompareWithASCIIString(mode.ptr(), name) == 0;
    };
    const size_t longer = greater(m, n), shorter = lesser(m, n), total = m + n - 1;
    if (period.is_none()) {
        if (is("full")) return Window{0, total};
        if (is("same")) return Window{(n - 1) / 2, m};
        if (is("valid")) return Window{shorter - 1, longer - shorter + 1};
    }
    const bool alternates = is("negacyclic");
    const std::optional<u64> length = period.is_none() ? longer : positive(period, longest_period);
    if (!length || !(alternates || is("cyclic"))) return {};
    return Window{0, total, *length, alternates};
}

// A list, or an array of one axis.
struct Source {
    size_t terms;
    PyObject* list;
    const Py_buffer* array;
};

int bit_length(u64 x) { return x ? floor_log2(x) + 1 : 0; }

// The first terms of an operand as adjacent words: where they lie, or else copied to `room`.
struct Factor {
    u64* room;
    size_t terms;
    const u64* words = room;
    Signs signs = {};  // `negative` if any may be

    // Unsigned 64-bit words are taken only as `residues`, whose product is of that type too.
    bool read(const Source& source, bool residues) {
        if (source.list) return read_words(source.list, terms, room, signs);
        const Py_buffer& view = *source.array;
        const char code = view.format[1] ? 0 : view.format[0];  // in the machine's own byte order
        const bool is_word = view.itemsize == 8;                // a long has 32 bits on Windows
        if (code == 'i' || code == 'l' || code == 'q')
            return is_word ? copy<i64>(view) : copy<std::int32_t>(view);
        if (code == 'I' || code == 'L' || code == 'Q')
            return is_word ? residues && copy<u64>(view) : copy<u32>(view);
        if (code == 'h') return copy<std::int16_t>(view);
        if (code == 'H') return copy<std::uint16_t>(view);
        if (code == 'b') return copy<std::int8_t>(view);
        return code == 'B' && copy<std::uint8_t>(view);
    }

    template <class Word>
    bool copy(const Py_buffer& view) {
        const char* const first = static_cast<const char*>(view.buf);
        const Py_ssize_t step = view.strides[0];
        signs.negative = std::is_signed_v<Word>;
        if (sizeof(Word) == 8 && step == 8 && u64(first) % 8 == 0) {
            words = static_cast<const u64*>(view.buf);
            return true;
        }
        u64* const to = room;
        for (size_t i = 0, count = terms; i < count; ++i) {
            Word word;
            std::memcpy(&word, first + Py_ssize_t(i) * step, sizeof word);
            to[i] = u64(word);
        }
        return true;
    }

    void reverse() {
        if (words != room) std::copy_n(words, terms, room);
        std::reverse(room, room + terms);
        words = room;
    }

    // Reduces the terms modulo m, unless it is 0. Then each magnitude is below 2^(the result).
    int reduce(ntt_call& call, u64 m) {
        u64 extremes[2];
        raise_for(ntt_extremes(&call, words, terms, signs.negative, extremes), call);
        const auto [least, greatest] = extremes;
        signs.negative = signs.negative && least >> 63;
        if (!signs.negative && (m == 0 || greatest < m)) return bit_length(greatest);
        if (m == 0) return bit_length(greater(-least, greatest >> 63 ? 0 : greatest));
        raise_for(ntt_reduce(&call, words, terms, signs.negative, m, room), call);
        words = room, signs = {};
        return bit_length(m - 1);
    }

    Operand operand() const {
        return {{const_cast<u64*>(words), 1, terms, 0}, signs.negative ? NTT_SIGNED : NTT_UNSIGNED};
    }
};

class ShortProducts {
  public:
    ShortProducts(Engine engine, size_t most_terms, size_t most_products, nb::object plan,
                  nb::handle numpy)
        : engine_(engine),
          most_terms_(most_terms),
          most_products_(most_products),
          plan_(plan),
          array_type_(numpy.attr("ndarray")),
          from_buffer_(numpy.attr("frombuffer")),
          int64_(numpy.attr("dtype")("int64")),
          uint64_(numpy.attr("dtype")("uint64")) {}

    // convolve(a, b, mod, mode=mode, n=period), or correlate if `flip`, for two lists or arrays.
    nb::object product(nb::handle a, nb::handle b, nb::handle mod, nb::handle mode,
                       nb::handle period, bool flip) const {
        const bool lists = PyList_CheckExact(a.ptr()) && PyList_CheckExact(b.ptr());
        const u64 largest_mod = lists ? UINT64_MAX : u64(1) << 63;  // an array is one of int64
        const std::optional<u64> m = mod.is_none() ? 0 : positive(mod, largest_mod);
        if (!m) return nb::none();
        const auto write = [&](const u64* words, size_t count) {
            return lists ? list_of_words(words, count, *m == 0) : array_of(words, count, int64_);
        };
        const auto in_mode = [&](Source x, Source y) -> nb::object {
            const auto window = window_of(x.terms, y.terms, mode, period, most_terms_);
            if (!window || (flip && window->period)) return nb::none();
            return multiply(x, y, *m, *window, false, flip, write);
        };
        return lists ? in_mode(list_source(a), list_source(b)) : with_arrays(a, b, in_mode);
    }

    // Terms start..stop of the product of two arrays of residues.
    nb::object window(nb::handle a, nb::handle b, nb::handle mod, size_t start, size_t stop) const {
        const std::optional<u64> m = positive(mod, UINT64_MAX);
        if (!m || start >= stop || stop - start > 2 * most_terms_) return nb::none();
        const auto write = [&](const u64* words, size_t count) {
            return array_of(words, count, uint64_);
        };
        return with_arrays(a, b, [&](Source x, Source y) {
            return multiply(x, y, *m, {start, stop - start}, true, false, write);
        });
    }

  private:
    static Source list_source(nb::handle list) {
        return {size_t(PyList_Size(list.ptr())), list.ptr(), nullptr};
    }

    nb::object array_of(const u64* words, size_t count, nb::handle dtype) const {
        return from_buffer_(nb::bytearray(words, count * sizeof(u64)), dtype);
    }

    template <class Use>
    nb::object with_arrays(nb::handle a, nb::handle b, Use use) const {
        if (!a.type().is(array_type_) || !b.type().is(array_type_)) return nb::none();
        std::optional<Buffer> x, y;
        try {
            x.emplace(a, PyBUF_RECORDS_RO), y.emplace(b, PyBUF_RECORDS_RO);
        } catch (const nb::python_error&) {  // an array of dates, say, offers no buffer
            return nb::none();
        }
        if (x->view.ndim != 1 || y->view.ndim != 1) return nb::none();
        return use(Source{size_t(x->view.shape[0]), nullptr, &x->view},
                   Source{size_t(y->view.shape[0]), nullptr, &y->view});
    }

    // write(words, count) of a * b modulo m. Here an m of 0 asks for the exact result, as int64.
    template <class Write>
    nb::object multiply(Source a, Source b, u64 m, Window window, bool residues, bool flip,
                        Write write) const {
        if (lesser(a.terms, b.terms) == 0 || greater(a.terms, b.terms) > most_terms_) {
            return nb::none();
        }
        const size_t words = window.outputs() + a.terms + b.terms;
        alignas(64) u64 on_stack[1024];  // allocating takes as long as a product of a few terms
        std::optional<Scratch> scratch;
        u64* const result = words <= std::size(on_stack)
                                ? on_stack
                                : static_cast<u64*>(scratch.emplace(words * sizeof(u64)).data);
        if (!result) throw std::bad_alloc();
        Factor x = {result + window.outputs(), a.terms}, y = {x.room + a.terms, b.terms};
        if (!x.read(a, residues) || !y.read(b, residues)) return nb::none();
        if (flip) y.reverse();
        x.terms = lesser(x.terms, window.stop()), y.terms = lesser(y.terms, window.stop());

        const size_t longer = greater(x.terms, y.terms), shorter = lesser(x.terms, y.terms);
        const size_t columns = lesser(longer, window.count), products = shorter * columns;
        const bool is_past_the_end = window.start >= x.terms + y.terms;
        if (products > fewest_planned && !window.period && !is_past_the_end) {
            const nb::object held = plan_for(x, y, m, window);
            const ShortPlan* const plan = nb::cast<const ShortPlan*>(held);
            const size_t cost = products + 8 * columns;  // reducing a sum is worth eight products
            if (plan && plan->cost < cost) return by_transform(*plan, x, y, m, window, write);
        }
        // Products of more than half words are not vectorised, so fewer repay the way to a plan.
        if (products > (m > u64(1) << 32 ? most_products_ / 2 : most_products_)) return nb::none();
        return by_definition(x, y, m, window, result) ? write(result, window.outputs())
                                                      : nb::none();
    }

    // A ShortPlan, or None if an exact result may not fit int64. It may reduce the factors.
    nb::object plan_for(Factor& x, Factor& y, u64 m, Window window) const {
        // Terms that wrap around do no harm if they land below the window. Rounding up to 64 terms
        // lets products of like size share a plan.
        const size_t total = greater(x.terms + y.terms - 1, window.stop());
        const size_t unharmed = greater(window.stop(), total - window.start);
        const size_t wrapping = size_t(1) << bit_length(unharmed - 1);
        const size_t terms = divide_up(lesser(total, wrapping), 64) * 64;

        // A transform modulo m itself needs no bound, and reduces words as it reads them.
        if (m != 0) {
            const nb::object plan = plan_(m, terms, 2 * bit_length(m - 1) + bit_length(terms));
            if (nb::cast<const ShortPlan&>(plan).is_modulo(m)) return plan;
        }
        // A coefficient sums at most one product for each term of the shorter factor. That holds
        // where they wrap around too, as neither factor is longer than the transform.
        ntt_call call = {engine_.handle, 1, nullptr, nullptr};
        const int sum_bits = bit_length(lesser(x.terms, y.terms) - 1);
        const int bits = x.reduce(call, m) + y.reduce(call, m) + sum_bits;
        return m != 0 || bits <= 63 ? plan_(m, terms, bits) : nb::none();
    }

    template <class Write>
    nb::object by_transform(const ShortPlan& plan, const Factor& x, const Factor& y, u64 m,
                            Window window, Write write) const {
        const Scratch scratch(plan.words() * sizeof(u64));
        u64* const out = static_cast<u64*>(scratch.data);
        if (!out) throw std::bad_alloc();
        const Operand operands[] = {x.operand(), y.operand()};
        run_released(engine_, 1, [&](ntt_call* call) {
            return plan.run(call, operands, m, window.start, window.count, out);
        });
        return write(out, window.count);
    }

    // False if an exact result may not fit int64.
    bool by_definition(const Factor& x, const Factor& y, u64 m, Window window, u64* out) const {
        const ntt_short shape = {m,
                                 x.terms,
                                 y.terms,
                                 window.start,
                                 window.count,
                                 window.period,
                                 window.alternates,
                                 x.signs.negative,
                                 y.signs.negative};
        ntt_call call = {engine_.handle, 1, nullptr, nullptr};
        const ntt_status status = ntt_short_product(&call, &shape, x.words, y.words, out);
        if (status == NTT_BAD_ARGUMENT) return false;
        raise_for(status, call);
        return true;
    }

    // Up to this many products of terms take about as long as finding a plan does.
    static constexpr size_t fewest_planned = 2048;

    Engine engine_;
    size_t most_terms_, most_products_;
    nb::object plan_, array_type_, from_buffer_, int64_, uint64_;
};

}  // namespace

void bind_short_products(nb::module_& module) {
    const auto any = nb::arg().none();
    nb::class_<ShortPlan>(module, "ShortPlan")
        .def(nb::init<Engine, nb::tuple, nb::handle, size_t, size_t, size_t, size_t>());
    nb::class_<ShortProducts>(module, "ShortProducts")
        .def(nb::init<Engine, size_t, size_t, nb::object, nb::handle>())
        .def("product", &ShortProducts::product, any, any, any, any, any, nb::arg())
        .def("window", &ShortProducts::window);
}

}  // namespace ntt
