#include <fmt/core.h>

#include "host/base/errors.hpp"
#include "host/checks/doctor/probe_status.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/device/flasher.hpp"
#include "host/io/reports/terminal.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::cli {
namespace {

// The columns firmware and state.
std::string status_columns(const device::AttachedProbe& probe) {
    try {
        const doctor::ProbeStatus status = doctor::query_probe(device::open_attached(probe));
        if (status.protocol_version != protocol::version) {
            return fmt::format("-\tspeaks protocol {}: run kitrig flash", status.protocol_version);
        }
        return status.firmware_version + (status.has_board_power ? "\tready" : "\tno board power");
    } catch (const RigError& error) {
        return std::string("-\t") + error.what();
    }
}

class ProbesCommand : public Command {
public:
    Usage usage() override {
        return {"probes",
                "List the attached probes",
                "Prints one tab-separated row a probe: serial number, port, firmware and state. "
                "Arduino Micros\nthat could be made into probes follow. No contact is closed, and "
                "a probe in use is left alone.",
                {}};
    }

    ExitStatus run() override {
        const auto print_row = [](const std::string& serial, const std::string& port,
                                  const std::string& rest) {
            reports::print(stdout,
                           fmt::format("{}\t{}\t{}\n", serial, port.empty() ? "-" : port, rest));
        };
        print_row("serial", "port", "firmware\tstate");
        const std::vector<device::AttachedProbe> probes = device::list_probes();
        for (const device::AttachedProbe& probe : probes) {
            print_row(probe.serial, probe.port, status_columns(probe));
        }
        for (const device::AttachedProbe& device : device::list_usb_devices()) {
            if (device::is_plain_micro(device)) {
                print_row("-", device.port,
                          "-\tan Arduino Micro: kitrig flash --port makes it a probe");
            }
        }
        if (probes.empty()) {
            reports::print(
                stderr,
                "No probe is attached. Check that it is plugged in with a data cable, or try "
                "another command with --probe virtual.\n");
        }
        return ExitStatus::pass;
    }
};

}  // namespace

const CommandMaker make_probes_command = make_command<ProbesCommand>;

}  // namespace kitrig::cli
