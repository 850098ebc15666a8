#include "host/checks/doctor/wiring_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/units.hpp"
#include "hw/probe/leads.hpp"

namespace kitrig::doctor {
namespace {

std::string wire_and_pin(sim::Wire wire) {
    return fmt::format("{} ({})", sim::wire_name(wire), header_pin(wire));
}

std::string key_names(const std::vector<emu::Contact>& contacts, const Profile& profile) {
    std::vector<std::string> names;
    for (const emu::Key& key : profile.keys) {
        if (std::ranges::count(contacts, key.contact) != 0) {
            names.push_back(key.name);
        }
    }
    return fmt::format("{}", fmt::join(names, " "));
}

std::string keys_on(sim::Wire wire, const Profile& profile) {
    std::vector<emu::Contact> contacts;
    for (emu::Contact contact = 0; contact < emu::reset_contact; ++contact) {
        if (wire == sim::first_drive_wire + contact / emu::matrix_return_lines ||
            wire == sim::first_return_wire + contact % emu::matrix_return_lines) {
            contacts.push_back(contact);
        }
    }
    return key_names(contacts, profile);
}

std::string missing_text(sim::Wire wire, const Profile& profile) {
    if (sim::is_sense_wire(wire)) {
        return wire_and_pin(wire) +
               " is missing. A line that the board holds high looks the same: if the board works "
               "by hand, it is the wire.";
    }
    return fmt::format(
        "{} is missing. A break in the board's keypad looks the same: if the keys {} work by "
        "hand, it is the wire.",
        wire_and_pin(wire), keys_on(wire, profile));
}

void add_miswirings(const sim::Harness& harness, const Profile& profile,
                    std::vector<Check>& checks) {
    for (sim::Wire wire = 0; wire < sim::wire_count; ++wire) {
        const sim::Wire end = harness.end_of(wire);
        std::string text;
        if (harness.is_missing(wire)) {
            text = missing_text(wire, profile);
        } else if (harness.end_of(end) != wire) {
            text = fmt::format("{} is where {} belongs.", wire_and_pin(wire), sim::wire_name(end));
        } else if (wire < end) {
            text = fmt::format(
                "{} and {} are swapped. If both are where they belong, they are crossed in the "
                "probe or on the board.",
                wire_and_pin(wire), wire_and_pin(end));
        } else {
            continue;
        }
        checks.push_back({"wires", Verdict::error, text});
    }
}

void add_unexplained(const WiringResult& result, const Profile& profile,
                     std::vector<Check>& checks) {
    for (const sim::Wire wire : result.always_low) {
        checks.push_back(
            {"wires", Verdict::error,
             wire_and_pin(wire) +
                 " is always low. The wire touches ground or is on another pin, or the board "
                 "holds the line low: if the board works by hand, it is the wire."});
    }
    if (!result.always_low.empty()) {
        return;
    }
    const std::string keys = result.odd_keys.empty() ? "RESET"
                             : result.odd_keys.size() == result.pressed_keys
                                 ? "every key"
                                 : key_names(result.odd_keys, profile);
    checks.push_back(
        {"wires", Verdict::error,
         "the display is unexpected after " + keys +
             ", and missing or swapped wires do not explain it. Check --board, --rom and --clock, "
             "and that no two wires touch. If the same happens by hand, it is the board: run "
             "kitrig validate."});
}

Check judge_reset(Time lag, bool are_wires_right, const Profile& profile) {
    using std::chrono::milliseconds;
    // Through wrong wires the first changes of the lines may go unseen.
    const Time doubt =
        are_wires_right ? milliseconds(1) : duration_of(profile.key_timing.gap, profile);
    const Time allowed = profile.reset_timing.release_delay;
    const std::string measured =
        "the CPU leaves reset " +
        (lag < milliseconds(1) ? "less than 1 ms"
                               : "up to " + duration_text(std::chrono::round<milliseconds>(lag))) +
        " after the contact opens";
    if (lag <= allowed + doubt) {
        return {"reset", Verdict::pass,
                measured + "; the profile allows " + duration_text(allowed)};
    }
    return {"reset", Verdict::error,
            fmt::format("{}, but the profile allows only {}. If the board is built so, raise "
                        "release_delay under reset_timing in a profile of your own. If not, check "
                        "the resistor and capacitor on its reset pin.",
                        measured, duration_text(allowed))};
}

}  // namespace

std::string header_pin(sim::Wire wire) {
    if (wire == sim::power_wire) {
        return "J1 pin 20";
    }
    if (wire == sim::reset_wire) {
        return "J2 pins 11 and 12";
    }
    return sim::is_sense_wire(wire) ? fmt::format("J1 pin {}", sim::sensed_line(wire) + 2)
                                    : fmt::format("J2 pin {}", wire - sim::first_drive_wire + 1);
}

std::vector<Check> wiring_report(const WiringResult& result, const Profile& profile) {
    std::vector<Check> checks;
    switch (result.kind) {
        case WiringResult::Kind::no_reset:
            return {{"wires", Verdict::error,
                     wire_and_pin(sim::reset_wire) +
                         " is missing: the lines keep changing while it is closed. A fault in the "
                         "board's reset circuit looks the same: if its key works by hand, it is a "
                         "wire or U5. The other wires were not checked."}};
        case WiringResult::Kind::no_scan:
            return {{"wires", Verdict::error,
                     "no display is seen after RESET. If the board's display is lit after a reset "
                     "by hand, check the clip on J1, its ground wire and both RESET wires. If it "
                     "is dark even without the probe, the board does not run. No wire could be "
                     "checked."}};
        case WiringResult::Kind::unexplained: add_unexplained(result, profile, checks); break;
        case WiringResult::Kind::miswired: add_miswirings(result.harness, profile, checks); break;
        case WiringResult::Kind::right: break;
    }
    if (!result.unconfirmed.empty()) {
        std::vector<std::string> names;
        std::ranges::transform(result.unconfirmed, std::back_inserter(names), sim::wire_name);
        checks.push_back(warning(
            "wires",
            fmt::format("no mistake was found, but some are not confirmed, since another wiring "
                        "would look the same with this PROM: {}. Check these by eye.",
                        fmt::join(names, " "))));
    }
    if (checks.empty()) {
        checks.push_back({"wires", Verdict::pass,
                          fmt::format("{} are right ({} keys pressed)", board_leads::all_labels,
                                      result.pressed_keys)});
    }
    if (result.reset_lag) {
        checks.push_back(
            judge_reset(*result.reset_lag, result.kind == WiringResult::Kind::right, profile));
    }
    return checks;
}

}  // namespace kitrig::doctor
