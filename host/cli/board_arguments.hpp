#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/cli/command.hpp"
#include "host/model/reference.hpp"
#include "host/sim/board_setup.hpp"

namespace kitrig::cli {

// What the board should be. Loading throws InputError.
struct BoardArguments {
    std::optional<std::string> board;
    std::optional<double> clock;
    std::optional<std::string> rom;
    std::optional<std::string> tape;
    std::optional<emu::AnalogSignal> adc;
    bool loopback = false;
    bool no_skip = false;

    ArgumentGroup group();
    ArgumentGroup profile_group() { return group().only({"--board"}); }
    std::shared_ptr<const Profile> profile() const;
    bool reads_rom_from_board() const;
    // Refuses --rom auto.
    Reference reference() const;
    // The same, but with --rom auto what stands in until the PROM has been read.
    Reference first_reference() const;
    std::vector<std::string> input_files() const;
};

// How a virtual board differs from that.
struct VirtualBoardArguments {
    std::optional<std::string> board_rom;
    std::vector<std::string> faults;
    std::vector<std::string> miswirings;
    std::optional<std::uint64_t> seed;
    bool rough = false;

    ArgumentGroup group();
    // The name of one of these options that was given.
    std::optional<std::string> any_given() const;
    sim::BoardSetup bench(const Reference& reference) const;
};

}  // namespace kitrig::cli
