#pragma once

#include <memory>
#include <string>
#include <vector>

#include "host/device/discovery.hpp"
#include "host/model/report.hpp"

namespace kitrig::doctor {

// What a probe tells before it is started.
struct ProbeStatus {
    int protocol_version = 0;
    // Both are known only if the probe speaks this program's protocol.
    std::string firmware_version;
    bool has_board_power = false;
};

// Closes no contact, and needs no board. Throws RigError.
ProbeStatus query_probe(std::unique_ptr<device::Transport> transport);

// Whether this user may open the two files by which a probe is reached.
struct Permissions {
    std::string port;  // empty if there is none
    std::string usb_file;
    bool may_open_port = false;
    bool may_open_usb = false;
};

Permissions permissions_for(const device::AttachedProbe& probe);
Check judge_permissions(const Permissions& permissions);

// On the firmware and, where the probe can tell, the board's power.
std::vector<Check> status_report(const ProbeStatus& status, const std::string& own_version);

}  // namespace kitrig::doctor
