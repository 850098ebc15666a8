#pragma once

#include "host/campaign/acceptance/roster.hpp"
#include "host/campaign/acceptance/test_position.hpp"
#include "host/cli/board_arguments.hpp"

namespace kitrig::cli {

// The options of `accept` that choose several probes, or make several virtual boards.
struct PositionArguments {
    std::vector<std::string> probes;
    std::optional<std::uint64_t> count;
    std::vector<std::string> unplugs;
    VirtualBoardArguments virtual_board;  // its faults may end in @SERIAL

    ArgumentGroup probe_group();
    ArgumentGroup virtual_group();

    // True for --probe virtual and virtual-fast. Throws InputError.
    bool makes_boards() const;

    // At least one position, and all real or all virtual. The arguments and this must outlive them.
    // Throws InputError or RigError.
    std::vector<acceptance::TestPosition> positions(const Reference& reference,
                                                    const acceptance::Roster& roster) const;
};

}  // namespace kitrig::cli
