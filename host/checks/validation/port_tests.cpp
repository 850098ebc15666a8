#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>

#include "host/base/errors.hpp"
#include "host/checks/validation/part.hpp"
#include "host/drive/typist.hpp"

namespace kitrig::validation {
namespace {

using std::chrono::milliseconds;

// A 1 and a 0 walk over each port while the other port keeps the display dark.
std::vector<emu::Lines> walking_levels(const keylink::ScanPorts& ports) {
    const emu::Lines dark = ports.dark;
    const emu::Lines quiet = emu::Lines{ports.quiet} << emu::first_scan_line;
    std::vector<emu::Lines> levels;
    for (const int bit : emu::bits_in(emu::port_lines)) {
        const emu::Lines line = 1U << bit;
        const emu::Lines port = emu::port_lines & (line <= 0xFF ? 0x00FF : 0xFF00);
        const emu::Lines other_port = line <= 0xFF ? quiet : dark;
        levels.push_back(line | other_port);
        levels.push_back((port & ~line) | other_port);
    }
    return levels;
}

constexpr std::size_t bytes_in_scan = 4;
constexpr int scans_in_call = 200;
// A host that is late by the rest still has all presses within the call.
constexpr int scans_before_presses = 8;
constexpr int scans_for_presses = 144;
constexpr emu::Cycle scan_cycles = 1200;
constexpr int most_key_rounds = 12;
constexpr std::uint32_t crosspoint_bits = (1U << emu::reset_contact) - 1;

struct KeyPress {
    emu::Contacts contacts = 0;
    int scans = 0;                // the time that it takes
    std::size_t least_scans = 0;  // one that the call's end cut shorter is repeated
};

// Each key alone shows its crosspoint. Then the keys of each drive line stay down together, which
// joins no two outputs, and watches each for four times as long as there is time for one by one.
// A contact that drops out a third of the time is missed about once in 100,000.
std::vector<KeyPress> key_presses(const Profile& profile) {
    std::vector<KeyPress> presses;
    std::map<int, emu::Contacts> drive_lines;
    for (const emu::Key& key : profile.keys) {
        if (key.contact != emu::reset_contact) {
            const emu::Contacts contact = emu::contact_bit(key.contact);
            presses.push_back({contact, 6, 3});
            drive_lines[key.contact / emu::matrix_return_lines] |= contact;
        }
    }
    for (const auto& line : drive_lines) {
        std::erase_if(presses, [&](KeyPress press) { return press.contacts == line.second; });
        presses.push_back({line.second, 24, 18});
    }
    return presses;
}

int all_keys_selected(const keylink::ScanPorts& ports) {
    int changed = 0;
    for (const int value : ports.reading) {
        changed |= value ^ ports.quiet;
    }
    return ports.quiet ^ changed;
}

// The key program, and what the scans said while each contact was closed.
class KeyScanner {
public:
    // By the closed contacts. A scan has the "any key" flag above one bit a pressed crosspoint.
    using Scans = std::map<emu::Contacts, std::vector<std::uint32_t>>;

    explicit KeyScanner(TestContext& context)
        : ports_(context.ports()),
          presses_(key_presses(context.profile())),
          program_(
              context
                  .place_program(keylink::program_source("keys"),
                                 {{"SCANS", scans_in_call}, {"ALLKEYS", all_keys_selected(ports_)}})
                  .code),
          table_{context.take_place(ports_.reading.size()),
                 {ports_.reading.rbegin(), ports_.reading.rend()}} {}

    Scans run(LinkedBoard& board) const {
        board.load(program_);
        board.load(table_);
        // One call has no room for all keys, and a host that stalls can make presses miss it.
        Scans scans;
        for (int round = 0; round < most_key_rounds; ++round) {
            const keylink::Reply reply =
                board.link.call({program_.address,
                                 table_.range(),
                                 scans_in_call * scan_cycles,
                                 scans_in_call * bytes_in_scan,
                                 {},
                                 [&](Time sent) { press_each_key(board.session, sent, scans); }});
            board.session.await_contacts();
            Scans more = steady_scans(reply);
            std::erase_if(more, [this](const auto& seen) {
                return seen.first != 0 && std::ranges::none_of(presses_, [&](KeyPress press) {
                           return press.contacts == seen.first &&
                                  seen.second.size() >= press.least_scans;
                       });
            });
            scans.merge(more);
            if (scans.size() == presses_.size() + 1) {
                return by_single_key(scans);
            }
        }
        throw RigError(
            "the probe could not press the keys in time; close other programs and retry");
    }

private:
    // A key that is missing while its neighbours are down counts as a scan that read no key.
    static Scans by_single_key(const Scans& scans) {
        Scans single;
        for (const auto& [closed, seen] : scans) {
            if (std::popcount(closed) <= 1) {
                single[closed] = seen;
                continue;
            }
            for (const std::uint32_t scan : seen) {
                for (emu::Contacts missed = closed & ~scan; missed != 0; missed &= missed - 1) {
                    single[missed & -missed].push_back(0);
                }
            }
        }
        return single;
    }

    void press_each_key(drive::Session& session, Time sent, const Scans& done) const {
        const keylink::LinkTiming timing(session.profile().clock_hz);
        const Time scan = session.duration_of(2 * scan_cycles) + 2 * bytes_in_scan * timing.nibble;
        const Time apart = scan / emu::matrix_return_lines;
        Time at = sent + scans_before_presses * scan;
        int room = scans_for_presses;
        for (const KeyPress& press : presses_) {
            if (!done.contains(press.contacts) && press.scans <= room) {
                const std::vector<emu::Contact> keys = emu::bits_in(press.contacts);
                drive::queue_changes(session.probe(), keys, true, at, apart);
                drive::queue_changes(session.probe(), keys, false, at + (press.scans - 1) * scan,
                                     apart);
                at += press.scans * scan;
                room -= press.scans;
            }
        }
    }

    Scans steady_scans(const keylink::Reply& reply) const {
        const int flag_bit = std::countr_zero(ports_.any_key.type().mask);
        const auto changes_by = [&](Time time) {
            return std::ranges::upper_bound(reply.contact_changes, time, {}, &Sample::time);
        };
        Scans scans;
        for (std::size_t at = bytes_in_scan; at + bytes_in_scan <= reply.bytes.size();
             at += bytes_in_scan) {
            const auto change = changes_by(reply.byte_times[at]);
            if (change == changes_by(reply.byte_times[at - 2]) &&
                change != reply.contact_changes.begin()) {
                std::uint32_t pressed =
                    reply.bytes[at + 1] | reply.bytes[at + 2] << 8 | reply.bytes[at + 3] << 16;
                pressed ^= ports_.is_pressed_high ? 0 : crosspoint_bits;
                scans[std::prev(change)->contacts].push_back(
                    pressed | (reply.bytes[at] >> flag_bit & 1U) << emu::reset_contact);
            }
        }
        return scans;
    }

    keylink::ScanPorts ports_;
    std::vector<KeyPress> presses_;
    emu::MemoryBlock program_;
    emu::MemoryBlock table_;
};

std::string keys_text(const Profile& profile, emu::Contacts contacts) {
    std::vector<std::string> names;
    for (const emu::Contact contact : emu::bits_in(contacts & crosspoint_bits)) {
        names.push_back(profile.contact_name(contact));
    }
    return names.empty() ? "no key" : fmt::format("key {}", fmt::join(names, " and "));
}

std::string wrong_scan_text(const Profile& profile, emu::Contacts closed, std::uint32_t scan) {
    if ((scan & crosspoint_bits) == closed) {
        return fmt::format(
            "with {} down, {} is {}", keys_text(profile, closed),
            profile.circuit.name_of(keylink::find_scan_ports(profile).value().any_key.net()),
            closed == 0 ? "active" : "not active");
    }
    return fmt::format("with {} down, the board reads {}", keys_text(profile, closed),
                       keys_text(profile, scan));
}

}  // namespace

LinkedTest prepare_line_test(TestContext& context) {
    const std::vector<emu::Lines> levels = walking_levels(context.ports());
    std::vector<std::uint8_t> pairs;
    for (const emu::Lines level : levels) {
        pairs.push_back(level);
        pairs.push_back(level >> emu::first_scan_line);
    }
    const keylink::BoardProgram program = context.place_program(keylink::program_source("lines"));
    const emu::MemoryBlock table{context.take_place(pairs.size()), pairs};
    return [=](LinkedBoard& board) {
        const emu::Circuit& circuit = board.session.profile().circuit;
        board.load(program.code);
        board.load(table);
        const keylink::LinkCall walk{program.code.address, table.range(), 0, levels.size()};
        // A level that noise has chopped up is not a fault; one that never comes is.
        std::vector<emu::Lines> missing = levels;
        for (int round = 0; round < 2 && !missing.empty(); ++round) {
            for (const emu::Lines seen : board.link.call(walk).levels) {
                std::erase(missing, seen);
            }
        }
        std::vector<std::uint8_t> readings;
        readings.reserve(levels.size());
        for (const emu::Lines level : levels) {
            readings.push_back(std::count(missing.begin(), missing.end(), level));
        }
        if (!missing.empty()) {
            return failed(
                fmt::format("{} of {} patterns never appear; the first holds high only {}",
                            missing.size(), levels.size(),
                            circuit.names_of(circuit.probe.nets_of(missing.front()))),
                readings);
        }
        return passed("each of " + circuit.names_of(circuit.probe.nets_of(emu::port_lines)) +
                          " goes high alone and low alone",
                      readings);
    };
}

LinkedTest prepare_key_test(TestContext& context) {
    LinkedTest test = [scanner = KeyScanner(context)](LinkedBoard& board) {
        const Profile& profile = board.session.profile();
        std::vector<std::string> complaints;
        std::vector<std::uint8_t> readings;
        for (const auto& [closed, scans] : scanner.run(board)) {
            const std::uint32_t right = closed | (closed != 0 ? crosspoint_bits + 1 : 0);
            const auto wrong =
                std::ranges::find_if(scans, [right](auto scan) { return scan != right; });
            const std::uint32_t scan = wrong == scans.end() ? right : *wrong;
            for (int shift = 0; shift < 32; shift += 8) {
                readings.push_back(scan >> shift);
            }
            if (scan != right) {
                const bool is_always = std::count(scans.begin(), scans.end(), right) == 0;
                board.observations.unsteady_keys |= is_always ? 0 : closed;
                complaints.push_back(wrong_scan_text(profile, closed, scan) +
                                     (is_always ? "" : " at times"));
            }
        }
        if (complaints.size() > 4) {
            complaints[4] = fmt::format("and {} more", complaints.size() - 4);
            complaints.resize(5);
        }
        if (!complaints.empty()) {
            return failed(fmt::format("{}", fmt::join(complaints, "; ")), readings);
        }
        return passed(fmt::format("each of {} keys is read at its own crosspoint and no other",
                                  profile.keys.size() - 1),
                      readings);
    };
    // Its expected values come from the wiring, and not from a run of the reference.
    if (const Check rehearsal = test(context.dry_run); rehearsal.verdict != Verdict::pass) {
        throw Untestable("the test does not suit this keypad; on the reference, " +
                         rehearsal.detail);
    }
    return test;
}

}  // namespace kitrig::validation
