#include "host/campaign/grading/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"

namespace kitrig::grading {
namespace {

void keep_classes(diagnosis::Catalogue& catalogue, const std::vector<std::string>& wanted) {
    std::vector<std::string> names;
    for (const diagnosis::FaultClass& each : catalogue) {
        names.push_back(each.name);
    }
    for (const std::string& name : wanted) {
        if (std::find(names.begin(), names.end(), name) == names.end()) {
            throw InputError("--class", fmt::format("there is no class {}{}; the classes are {}",
                                                    in_quotes(name), did_you_mean(name, names),
                                                    fmt::join(names, ", ")));
        }
    }
    std::erase_if(catalogue, [&](const diagnosis::FaultClass& each) {
        return std::find(wanted.begin(), wanted.end(), each.name) == wanted.end();
    });
}

}  // namespace

// std::shuffle would differ between libraries.
std::vector<std::size_t> sample_indices(std::size_t size, std::size_t count, std::uint64_t seed) {
    std::vector<std::size_t> indices(size);
    std::iota(indices.begin(), indices.end(), 0);
    std::mt19937_64 random(seed);
    count = std::min(count, size);
    for (std::size_t index = 0; index < count; ++index) {
        std::swap(indices[index], indices[index + random() % (size - index)]);
    }
    indices.resize(count);
    std::sort(indices.begin(), indices.end());
    return indices;
}

diagnosis::Catalogue select_faults(diagnosis::Catalogue catalogue, const Selection& selection) {
    if (!selection.classes.empty()) {
        keep_classes(catalogue, selection.classes);
    }
    std::size_t dealt = 0;
    for (diagnosis::FaultClass& each : catalogue) {
        const std::size_t size = each.faults.size();
        std::vector<emu::Fault> kept;
        for (const std::size_t index :
             sample_indices(size, selection.sample.value_or(size), selection.seed)) {
            if (dealt++ % selection.shards == selection.shard) {
                kept.push_back(each.faults[index]);
            }
        }
        each.faults = std::move(kept);
    }
    return catalogue;
}

}  // namespace kitrig::grading
