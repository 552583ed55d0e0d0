// Sums of products that stay spectra, at the length of their factors, or twice or half that.
//
// A spectrum modulo x^2h - 1 is one modulo x^h - 1, which is node 0, and then one modulo x^h + 1,
// which is node 1. So only one of those halves has to go by way of the coefficients.
#pragma once

#include "../runtime/arena.hpp"
#include "../runtime/crew.hpp"
#include "leaves.hpp"

namespace ntt {
namespace {

template <class Lanes>
class Resizing {
    using Vector = typename Lanes::Vector;
    using Factor = typename Lanes::Factor;

  public:
    // The sizes count the vectors in a factor and in a result.
    Resizing(Field field, size_t given, size_t wanted, bool by_lane)
        : transform_(field), given_(given), half_(lesser(given, wanted)), by_lane_(by_lane) {
        const Lanes& lanes = transform_.lanes;
        const u64 p = lanes.prime;
        const auto halved = [p](u64 x) { return x / 2 + x % 2 * (p / 2 + 1); };
        // Leaves divide by 2^leaf_shift, and each level of an inverse doubles.
        u64 scale = power_of_two_modulo(Lanes::leaf_shift, p);
        if (wanted < given) scale = halved(scale);
        after_leaves_ = lanes.broadcast(lanes.root(scale));
        for (size_t n = half_; n > 1; n /= 2) scale = halved(scale);
        after_inverse_ = lanes.broadcast(lanes.root(scale));
    }

    // Twice the highest term of each polynomial of a row, tight.
    Vector twice_leads(Matrix leads, size_t row) const {
        const Lanes& lanes = transform_.lanes;
        const size_t count = by_lane_ ? Lanes::width : 1;
        u64 words[Lanes::width] = {};
        for (size_t i = 0; i < count; ++i)
            words[i] = leads.data[leads.terms > 1 ? row * count + i : 0];
        const Vector once = lanes.shrink(lanes.load(words));
        return lanes.shrink(lanes.add(once, once));
    }

    // One row of x[0] * x[1] + x[2] * x[3] + ..., tight.
    void multiply(const Operand* x, size_t count, size_t row, Vector* sum) const {
        const Lanes lanes = transform_.lanes;
        const auto data = [&](size_t k) {
            return reinterpret_cast<const Vector*>(row_of(x[k].values, row));
        };
        for (size_t k = 0; k < count; k += 2) {
            const Vector *const a = data(k), *const b = data(k + 1);
            if (!by_lane_) multiply_leaves<1>(transform_, a, b, sum, 0, given_, k > 0);
            for (size_t i = 0, end = by_lane_ ? given_ : 0; i < end; ++i) {
                const Vector product = lanes.product(lanes.shrink(a[i]), lanes.shrink(b[i]));
                sum[i] = k ? lanes.shrink(lanes.add(sum[i], product)) : product;
            }
        }
    }

    // Tight -> tight: a sum, or the first half of one that is doubled, at its true scale.
    void rescale(Vector* sum) const {
        const Lanes lanes = transform_.lanes;
        const Factor scale = after_leaves_;
        for (Vector *x = sum, *const end = sum + given_; x < end; ++x) *x = lanes.times(*x, scale);
    }

    // Tight -> loose. The first half has A + lead, for A + lead * x^h. The second gets A - lead.
    void double_in_place(Vector* first, Vector twice_lead) const {
        const Lanes lanes = transform_.lanes;
        Vector* const second = first + half_;
        std::memcpy(second, first, half_ * sizeof(Vector));
        transform_.inverse(second, half_, 1, 0);
        rescale(first);
        const Factor scale = after_inverse_;
        for (Vector *x = second, *const end = second + half_; x < end; ++x)
            *x = lanes.times(*x, scale);
        second[0] = lanes.subtract(second[0], twice_lead);
        transform_.forward(second, half_, 1, 1);
    }

    // Tight -> loose. The halves have A + B and A - B, for A + B * x^h. `out` gets B.
    void take_upper_half(Vector* first, Vector* out) const {
        const Lanes lanes = transform_.lanes;
        Vector* const second = first + half_;
        transform_.inverse(second, half_, 1, 1);
        transform_.forward(second, half_, 1, 0);
        const Factor direct = after_leaves_, joined = after_inverse_;
        for (size_t i = 0, end = half_; i < end; ++i) {
            out[i] = lanes.subtract(lanes.times(first[i], direct), lanes.times(second[i], joined));
        }
    }

  private:
    Transform<Lanes> transform_;
    size_t given_, half_;
    bool by_lane_;
    Factor after_leaves_, after_inverse_;
};

template <class Lanes>
void dot_spectra(Crew& crew, Field field, const Operand* x, size_t count, Matrix leads,
                 bool by_lane, Matrix out) {
    using Vector = typename Lanes::Vector;
    const size_t given = x[0].values.terms * sizeof(u64) / sizeof(Vector);
    const size_t wanted = out.terms * sizeof(u64) / sizeof(Vector);
    const Resizing<Lanes> resizing(field, given, wanted, by_lane);
    const size_t terms = given * Lanes::width, workers = crew.hire(out.rows * terms);
    const Scratch scratch(workers * given * sizeof(Vector));
    if (!scratch.data) return crew.starve();
    const auto multiply_rows = [&](size_t row, size_t end, size_t worker) {
        Vector* const spare = static_cast<Vector*>(scratch.data) + worker * given;
        Vector twice_lead = resizing.twice_leads(leads, row);
        for (; row < end; ++row) {
            if (leads.terms > 1) twice_lead = resizing.twice_leads(leads, row);
            Vector* const result = reinterpret_cast<Vector*>(row_of(out, row));
            resizing.multiply(x, count, row, wanted < given ? spare : result);
            if (wanted < given) resizing.take_upper_half(spare, result);
            if (wanted == given) resizing.rescale(result);
            if (wanted > given) resizing.double_in_place(result, twice_lead);
        }
    };
    share_range(crew, out.rows, divide_up(1 << 14, terms), multiply_rows);
}

}  // namespace
}  // namespace ntt
