#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/diagnosis/catalogue.hpp"

namespace kitrig::grading {

// A part of the catalogue.
struct Selection {
    std::vector<std::string> classes;   // empty: all
    std::optional<std::size_t> sample;  // at most this many faults of each class
    std::uint64_t seed = 1;
    std::size_t shard = 0;  // counts from 0
    std::size_t shards = 1;
};

// The shards of one sample do not overlap, and add up to it. Throws InputError for an unknown
// class.
diagnosis::Catalogue select_faults(diagnosis::Catalogue catalogue, const Selection& selection);

// `count` different numbers below `size`, or all of them, in rising order.
std::vector<std::size_t> sample_indices(std::size_t size, std::size_t count, std::uint64_t seed);

}  // namespace kitrig::grading
