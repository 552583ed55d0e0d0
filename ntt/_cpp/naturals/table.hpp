// An engine's kernels for mid-sized natural numbers.
#pragma once

#include "lehmer.hpp"
#include "products.hpp"

namespace ntt {
namespace {

template <class Lanes>
constexpr NaturalKernels natural_kernels = {
    multiply_naturals<Lanes>, divide_naturals, lehmer, store_modulus<Lanes>, multiply_modulo<Lanes>,
};

}  // namespace
}  // namespace ntt
