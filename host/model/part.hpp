#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace kitrig::inline model {

// The parts of validate. A check that is none of them, such as a scenario, has the kind `none`.
enum class PartKind {
    none,
    clock,
    scan,
    exercises,
    link,
    prom,
    ram,
    bus,
    lines,
    keys,
    cpu,
    bridges,
    chip,  // the self-test of one chip; a board may have any number
};

// Code tells parts apart by this. Their names are only for people and for reports.
struct PartId {
    PartKind kind = PartKind::none;
    std::size_t chip = 0;  // which chip, for the kind `chip`

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer
    auto operator<=>(const PartId&) const = default;
};

// What a part's program gave, in a form that diagnosis can compare between two boards.
struct PartResult {
    enum class Ending { finished, not_loaded, link_lost };

    Ending ending = Ending::finished;
    // The board's answers, without the bits that a healthy board is free to choose.
    std::vector<std::uint8_t> readings;

    bool operator==(const PartResult&) const = default;
};

}  // namespace kitrig::inline model
