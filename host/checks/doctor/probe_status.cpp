#include "host/checks/doctor/probe_status.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "host/device/handshake.hpp"

namespace kitrig::doctor {

ProbeStatus query_probe(std::unique_ptr<device::Transport> transport) {
    device::FrameLink link(std::move(transport));
    const protocol::Welcome welcome = device::await_welcome(link);
    if (welcome.version != protocol::version) {
        return {.protocol_version = welcome.version, .firmware_version = ""};
    }
    return {welcome.version, fmt::format("{}", fmt::join(welcome.firmware_version, ".")),
            welcome.has_board_power != 0};
}

Permissions permissions_for(const device::AttachedProbe& probe) {
    const std::string usb_file =
        fmt::format("/dev/bus/usb/{:03}/{:03}", probe.usb_bus, probe.usb_address);
    return {probe.port, usb_file, access(probe.port.c_str(), R_OK | W_OK) == 0,
            access(usb_file.c_str(), R_OK | W_OK) == 0};
}

Check judge_permissions(const Permissions& permissions) {
    const std::string subject = "permissions";
    const std::string cure =
        ". Copy hw/probe/70-kitrig.rules to /etc/udev/rules.d/, run 'sudo udevadm control "
        "--reload' and plug the probe in again. Over ssh you must also be in the group dialout.";
    const std::string& port = permissions.port;
    const std::string& usb = permissions.usb_file;
    if (permissions.may_open_port) {
        return permissions.may_open_usb
                   ? Check{subject, Verdict::pass, "you may open " + port + " and " + usb}
                   : warning(subject, "--probe usb may not open " + usb + cure);
    }
    if (!permissions.may_open_usb) {
        return {subject, Verdict::error,
                "you may not open " + (port.empty() ? "" : port + " or ") + usb + cure};
    }
    return warning(subject,
                   port.empty()
                       ? "there is no serial port, so only --probe usb works. Plug the probe in "
                         "again to restore it."
                       : "--probe serial may not open " + port + cure);
}

std::vector<Check> status_report(const ProbeStatus& status, const std::string& own_version) {
    if (status.protocol_version != protocol::version) {
        return {
            {"firmware", Verdict::error,
             fmt::format("it speaks protocol {} and this program protocol {}. Run kitrig flash.",
                         status.protocol_version, int{protocol::version})}};
    }
    const std::string& version = status.firmware_version;
    return {version == own_version
                ? Check{"firmware", Verdict::pass, version}
                : warning("firmware", version + " works, but this program comes with " +
                                          own_version + ". kitrig flash installs that."),
            status.has_board_power
                ? Check{"board power", Verdict::pass, "on"}
                : Check{"board power", Verdict::error,
                        "none. The board is off, or 5V (J1 pin 20) or ground (J1 pin 1) is "
                        "missing: if the board's display is lit, it is a wire."}};
}

}  // namespace kitrig::doctor
