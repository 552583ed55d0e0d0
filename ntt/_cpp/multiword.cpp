// One engine's table for multiword.h, compiled under the rules of kernels.cpp.
#include "multiword/table.hpp"

#include NTT_LANES_HEADER

#include "multiword/long_product.hpp"
#include "multiword/primes.hpp"
#include "multiword/sums.hpp"
#include "multiword/wrapping.hpp"

namespace ntt {

const MultiwordKernels NTT_MULTIWORD = {
    NTT_KERNELS,
    split<WideLanes>,
    join_signed<WideLanes>,
    join_modulo<WideLanes>,
    add_digits<1>,
    add_digits<-1>,
    multiply_long<WideLanes>,
    multiply_by_word,
    fill_weights<WideLanes>,
    split_unevenly,
    join_unevenly,
    multiply_wrapping<WideLanes>,
};

}  // namespace ntt
