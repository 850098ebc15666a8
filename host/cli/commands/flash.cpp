#include "host/base/errors.hpp"
#include "host/checks/doctor/probe_status.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/probe_arguments.hpp"
#include "host/device/flasher.hpp"
#include "host/io/reports/terminal.hpp"

namespace kitrig::cli {
namespace {

class FlashCommand : public Command {
public:
    Usage usage() override {
        return {"flash",
                "Program a probe with the built-in firmware",
                "Starts the Arduino Micro's bootloader and runs avrdude. A Micro that is not yet a "
                "probe loses\nits program, so it must be named with --port.\n\n"
                "Examples:\n"
                "  kitrig flash --port /dev/ttyACM0\n"
                "  kitrig flash",
                {{"Probe",
                  {{"--port", &port_, "PORT", "The serial port of a probe or an Arduino Micro"},
                   {"--probe", &probe_, "KIND", "auto (default), usb:SERIAL or serial:PORT"},
                   {"--avrdude", &avrdude_, "PROGRAM", "Where avrdude is (default: on the PATH)"},
                   {"--wait",
                    {&wait_, duration()},
                    "TIME",
                    "How long the device may take to restart (default: 10s)"}}}}};
    }

    ExitStatus run() override {
        device::Flasher flasher;
        flasher.avrdude = avrdude_.value_or(flasher.avrdude);
        flasher.tell = [](const std::string& step) { reports::print(stdout, step + "\n"); };
        flasher.patience = wait_.value_or(flasher.patience);
        const device::AttachedProbe probe = flasher.flash(chosen_device(flasher));
        const doctor::ProbeStatus status = doctor::query_probe(device::open_attached(probe));
        if (status.firmware_version != KITRIG_VERSION) {
            throw RigError("avrdude reported success, but probe " + probe.serial +
                           " still runs other firmware. Run kitrig flash again.");
        }
        flasher.tell("Probe " + probe.serial + " at " + probe.port + " runs firmware " +
                     status.firmware_version);
        return ExitStatus::pass;
    }

private:
    device::AttachedProbe chosen_device(const device::Flasher& flasher) const {
        if (port_ && probe_) {
            throw InputError("give either --port or --probe");
        }
        const ProbeChoice choice = parse_probe_option(probe_.value_or("auto"));
        if (choice.is_virtual()) {
            throw InputError("--probe", "a virtual probe always runs the built-in firmware");
        }
        if (choice.address.empty()) {
            return port_ ? flasher.device_at(*port_) : flasher.only_probe();
        }
        return choice.kind == ProbeChoice::Kind::usb ? choice.attached()
                                                     : flasher.device_at(choice.address);
    }

    std::optional<std::string> port_;
    std::optional<std::string> probe_;
    std::optional<std::string> avrdude_;
    std::optional<Time> wait_;
};

}  // namespace

const CommandMaker make_flash_command = make_command<FlashCommand>;

}  // namespace kitrig::cli
