#include "host/model/probe_errors.hpp"

namespace kitrig::inline model {
namespace {

const char* fault_text(protocol::Fault fault) {
    using protocol::Fault;
    switch (fault) {
        case Fault::overrun:
            return "samples were lost in an overrun: the lines changed faster than the computer "
                   "read them. Look for a loose sense or ground wire, close busy programs, and "
                   "use a USB port without a hub";
        case Fault::host_silent:
            return "it heard nothing from this program for a second, and opened all contacts. "
                   "Run again without suspending the program or the computer";
        case Fault::frame_lost:
            return "data was lost or damaged on the USB link. Try another cable or port, and "
                   "check that no other program, such as ModemManager, has the port open";
        case Fault::bad_command:
            return "it refused a command. Program it with the firmware of this version of kitrig";
        case Fault::no_board_power:
            return "the board has no power. Switch it on, and check the probe's 5 V and ground "
                   "wires to it";
        case Fault::closed_too_long:
            return "a contact stayed closed for longer than its limit, so all were opened. "
                   "Release it sooner";
        case Fault::symbol_missed:
            return "it was too busy to switch a contact on time. Look for a loose sense wire, "
                   "or use longer symbols";
        case Fault::port_closed:
            return "its port was closed, reset or suspended, and it opened all contacts. Check "
                   "that no other program uses it and that the computer stays awake";
        case Fault::none: break;
    }
    return "it reported an unknown fault. Program it with the firmware of this version of kitrig";
}

}  // namespace

RigError probe_error(const std::string& name, const std::string& text) {
    return RigError("probe " + name + ": " + text);
}

RigError fault_error(const std::string& name, protocol::Fault fault) {
    return probe_error(name, fault_text(fault));
}

}  // namespace kitrig::inline model
