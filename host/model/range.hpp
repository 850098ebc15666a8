#pragma once

#include <optional>

namespace kitrig::inline model {

// The values that a measurement may have, both ends included. Either end may be open.
struct Range {
    std::optional<double> low{};
    std::optional<double> high{};

    bool contains(double value) const {
        return value >= low.value_or(value) && value <= high.value_or(value);
    }
};

}  // namespace kitrig::inline model
