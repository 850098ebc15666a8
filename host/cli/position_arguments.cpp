#include "host/cli/position_arguments.hpp"

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/cli/probe_arguments.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::cli {
namespace {

using ProbeKind = ProbeChoice::Kind;

constexpr std::size_t usual_virtual_positions = 8;
constexpr std::size_t most_virtual_positions = 64;

// Always by serial number: after a replug, the port may belong to another probe.
std::unique_ptr<Probe> open_by_serial(ProbeChoice choice, const std::string& serial) {
    choice.address = choice.kind == ProbeKind::serial ? device::find_probe(serial).port : serial;
    if (choice.address.empty()) {
        throw RigError("the probe " + serial + " has no serial port; try --probe usb");
    }
    return choice.open();
}

acceptance::TestPosition attached_position(const ProbeChoice& choice,
                                           const device::AttachedProbe& probe) {
    if (probe.serial.empty()) {
        throw RigError("the probe at " + probe.port + " has no serial number; run kitrig flash");
    }
    device::find_probe(probe.serial);  // refuses two probes with one number
    const auto open = [choice, serial = probe.serial] { return open_by_serial(choice, serial); };
    return {probe.serial, probe.port, probe.serial.starts_with(protocol::virtual_serial),
            [open](const std::string&) -> acceptance::OpenProbe { return open; }};
}

std::vector<acceptance::TestPosition> attached_positions(const std::vector<std::string>& options,
                                                         const Reference& reference) {
    std::vector<acceptance::TestPosition> positions;
    for (const std::string& option : options) {
        const ProbeChoice choice = ProbeArguments{option}.choose(reference);
        std::vector<device::AttachedProbe> probes = device::list_probes();
        if (!choice.address.empty() || probes.empty()) {
            probes = {choice.attached()};
        }
        for (const device::AttachedProbe& probe : probes) {
            if (std::ranges::count(positions, probe.serial, &acceptance::TestPosition::name) > 0) {
                throw InputError("--probe", "the probe " + probe.serial + " is named twice");
            }
            positions.push_back(attached_position(choice, probe));
            if (positions.back().is_virtual != positions.front().is_virtual) {
                throw InputError("real and virtual probes cannot share a run; choose with --probe");
            }
        }
    }
    return positions;
}

// The values of a repeated option that hold for this board, without their @SERIAL.
std::vector<std::string> values_for(const std::string& serial,
                                    const std::vector<std::string>& values) {
    std::vector<std::string> own;
    for (const std::string& value : values) {
        const std::size_t at = value.find('@');
        if (at == std::string::npos || to_upper(value.substr(at + 1)) == to_upper(serial)) {
            own.push_back(value.substr(0, at));
        }
    }
    return own;
}

acceptance::OpenProbe virtual_board_probe(const PositionArguments& arguments,
                                          const Reference& reference, const std::string& serial) {
    VirtualBoardArguments own = arguments.virtual_board;
    own.faults = values_for(serial, own.faults);
    own.miswirings = values_for(serial, own.miswirings);
    ProbeChoice choice = ProbeArguments{arguments.probes.front(), own}.choose(reference);
    // A serial is the same board on any position, and after a resume.
    for (const char character : to_upper(serial)) {
        choice.bench.seed = choice.bench.seed * 257 + static_cast<unsigned char>(character);
    }
    Time time_left = Time::max();
    for (const std::string& text : values_for(serial, arguments.unplugs)) {
        time_left = std::min(time_left, duration().read("--unplug-after", text));
    }
    choice.time_until_unplugged = std::make_shared<Time>(time_left);
    return [choice] { return choice.open(); };
}

// Makes each board that an option speaks of, so that a mistake is found before the run.
void check_virtual_boards(const PositionArguments& arguments, const Reference& reference,
                          const acceptance::Roster& roster) {
    virtual_board_probe(arguments, reference, "");
    for (const auto* values : {&arguments.virtual_board.faults, &arguments.virtual_board.miswirings,
                               &arguments.unplugs}) {
        for (const std::string& value : *values) {
            const std::size_t at = value.find('@');
            if (at == std::string::npos) {
                continue;
            }
            const std::string serial = value.substr(at + 1);
            if (!roster.entries().empty() && roster.find(serial) == nullptr) {
                throw InputError(value, "no board has the serial " + in_quotes(serial) +
                                            roster.suggestion_for(serial));
            }
            virtual_board_probe(arguments, reference, serial);
        }
    }
}

}  // namespace

ArgumentGroup PositionArguments::probe_group() {
    return {"Probes",
            {{"--probe", &probes, "KIND",
              "auto           every attached probe (default)\n"
              "usb[:SERIAL]   every probe through libusb, or this one; may be repeated\n"
              "serial[:PORT]  the same through serial ports\n"
              "virtual        the probe's firmware in a simulator, on virtual boards\n"
              "virtual-fast   a quicker model of the probe, on virtual boards"}}};
}

ArgumentGroup PositionArguments::virtual_group() {
    ArgumentGroup group = virtual_board.group();
    group.heading = "Virtual boards (ID or TIME may end in @SERIAL, for that board alone)";
    group.arguments.push_back({"--unplug-after", &unplugs, "TIME",
                               "Lose the probe this far into a board's test; may be repeated"});
    group.arguments.push_back({"--benches",
                               {&count, whole_number(1, most_virtual_positions)},
                               "N",
                               "How many run at once (default: one a board, up to 8)"});
    return group;
}

bool PositionArguments::makes_boards() const {
    for (const std::string& option : probes) {
        const ProbeChoice choice = parse_probe_option(option);
        if (choice.kind == ProbeKind::none) {
            throw InputError("--probe", "none has no board to accept; try --probe virtual");
        }
        if (choice.is_virtual() && probes.size() > 1) {
            throw InputError("--probe", option + " stands alone; --benches gives the number");
        }
    }
    return !probes.empty() && parse_probe_option(probes.front()).is_virtual();
}

std::vector<acceptance::TestPosition> PositionArguments::positions(
    const Reference& reference, const acceptance::Roster& roster) const {
    if (!makes_boards()) {
        if (virtual_board.any_given() || count || !unplugs.empty()) {
            throw InputError(
                virtual_board.any_given().value_or(count ? "--benches" : "--unplug-after") +
                " is only for virtual boards; use it with --probe virtual or --probe virtual-fast");
        }
        return attached_positions(probes.empty() ? std::vector<std::string>{"auto"} : probes,
                                  reference);
    }
    check_virtual_boards(*this, reference, roster);
    std::vector<acceptance::TestPosition> made(count.value_or(
        std::clamp<std::size_t>(roster.entries().size(), 1, usual_virtual_positions)));
    for (std::size_t index = 0; index < made.size(); ++index) {
        made[index] = {probes.front() + "-" + std::to_string(index + 1), "", true,
                       [this, &reference](const std::string& serial) {
                           return virtual_board_probe(*this, reference, serial);
                       }};
    }
    return made;
}

}  // namespace kitrig::cli
