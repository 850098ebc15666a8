#include "host/cli/probe_arguments.hpp"

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/bench/virtual_bench.hpp"
#include "host/cli/interruption.hpp"
#include "host/device/firmware_probe.hpp"
#include "host/device/serial_transport.hpp"
#include "host/device/usb_transport.hpp"
#include "host/sim/model_probe.hpp"

namespace kitrig::cli {

ProbeChoice parse_probe_option(const std::string& text) {
    // In the order of ProbeChoice::Kind.
    static const std::vector<std::string> names = {"auto",    "usb",          "serial",
                                                   "virtual", "virtual-fast", "none"};
    const std::size_t colon = text.find(':');
    const std::string name = text.substr(0, colon);
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end() || (colon != std::string::npos && name != "usb" && name != "serial")) {
        throw InputError(
            "--probe",
            "unknown probe " + in_quotes(text) + did_you_mean(name, names) +
                ": give auto, usb[:SERIAL], serial[:PORT], virtual, virtual-fast or none");
    }
    return {static_cast<ProbeChoice::Kind>(found - names.begin()),
            colon == std::string::npos ? "" : text.substr(colon + 1)};
}

device::AttachedProbe ProbeChoice::attached() const {
    return kind == Kind::serial && !address.empty() ? device::find_probe_at_port(address)
                                                    : device::find_probe(address);
}

std::unique_ptr<device::Transport> ProbeChoice::open_transport() const {
    if (kind == Kind::automatic) {
        return device::open_attached(attached());
    }
    return kind == Kind::usb ? device::open_usb(address) : device::open_serial(address);
}

std::unique_ptr<Probe> ProbeChoice::open() const {
    const ProbeOptions options = probe_options_for(*bench.profile);
    std::unique_ptr<Probe> probe;
    switch (kind) {
        case Kind::virtual_bench: probe = bench::make_virtual_probe(bench, options); break;
        case Kind::virtual_fast: probe = sim::make_model_probe(bench, options); break;
        case Kind::none: probe = sim::make_ideal_probe(bench, options); break;
        default: probe = device::connect_probe(open_transport(), options);
    }
    return make_interruptible(std::move(probe), time_until_unplugged);
}

ArgumentGroup ProbeArguments::group() {
    return {"Probe",
            {{"--probe", &probe, "KIND",
              "auto           the one attached probe (default)\n"
              "usb[:SERIAL]   a probe through libusb\n"
              "serial[:PORT]  a probe through its serial port\n"
              "virtual        the probe's firmware in a simulator, on a virtual board\n"
              "virtual-fast   a quicker model of the probe, on a virtual board\n"
              "none           the reference alone, with RAM starting at zero"}}};
}

ProbeChoice ProbeArguments::choose(const Reference& reference) const {
    ProbeChoice choice = parse_probe_option(probe.value_or("auto"));
    const auto option = virtual_board.any_given();
    if (option && (!choice.is_virtual() || choice.kind == ProbeChoice::Kind::none)) {
        throw InputError(
            *option +
            " is only for a virtual board; use it with --probe virtual or --probe virtual-fast");
    }
    if (reference.profile->lab.tape && !choice.is_virtual()) {
        throw InputError("--tape is only for a virtual board; play a real one's tape by hand");
    }
    choice.bench = virtual_board.bench(reference);
    return choice;
}

}  // namespace kitrig::cli
