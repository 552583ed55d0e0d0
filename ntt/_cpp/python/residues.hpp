// The residues of some numbers modulo several primes, as Python holds them.
#pragma once

#include <optional>
#include <vector>

#include "binding.hpp"

namespace ntt {

// The structs of ntt.h point into arrays, which these hold on to meanwhile.
using HeldArrays = std::vector<std::optional<Words>>;

// From equally long arrays, one for each prime, and an array of the primes and then the weights.
struct HeldResidues {
    Words constants;
    HeldArrays arrays;
    std::vector<const u64*> values;
    Residues residues;

    HeldResidues(nb::list given, nb::handle primes_and_weights, size_t weights)
        : constants(primes_and_weights), arrays(given.size()), values(given.size()) {
        const size_t primes = values.size();
        require(primes > 0 && constants.size() == primes + weights, "bad primes");
        for (size_t j = 0; j < primes; ++j) {
            values[j] = arrays[j].emplace(given[j]).flat();
            require(arrays[j]->size() == arrays[0]->size(), "the residue arrays differ in size");
        }
        const u64* const prime = constants.flat();
        residues = {primes, arrays[0]->size(), prime, prime + primes, values.data()};
    }

    // With Garner's triangle of weights.
    HeldResidues(nb::list given, nb::handle primes_and_weights)
        : HeldResidues(given, primes_and_weights, given.size() * (given.size() + 1) / 2) {}
};

}  // namespace ntt
