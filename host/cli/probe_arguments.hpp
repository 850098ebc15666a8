#pragma once

#include <memory>
#include <optional>
#include <string>

#include "host/cli/board_arguments.hpp"
#include "host/device/discovery.hpp"
#include "host/model/probe.hpp"

namespace kitrig::cli {

// A probe that has been asked for correctly, and is not yet open.
struct ProbeChoice {
    enum class Kind { automatic, usb, serial, virtual_bench, virtual_fast, none };

    Kind kind = Kind::automatic;
    std::string address;  // a serial number or a port; empty for the only probe
    sim::BoardSetup bench;
    std::shared_ptr<Time> time_until_unplugged;  // over all its openings; null for never

    bool is_virtual() const { return kind >= Kind::virtual_bench; }

    // The USB device of a probe that is not virtual. Throws RigError.
    device::AttachedProbe attached() const;

    // Both throw RigError. Only a probe that is not virtual has a transport to open.
    std::unique_ptr<device::Transport> open_transport() const;
    std::unique_ptr<Probe> open() const;
};

// Throws InputError.
ProbeChoice parse_probe_option(const std::string& text);

struct ProbeArguments {
    std::optional<std::string> probe;
    VirtualBoardArguments virtual_board;

    ArgumentGroup group();

    // Throws InputError.
    ProbeChoice choose(const Reference& reference) const;
};

}  // namespace kitrig::cli
