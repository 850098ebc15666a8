#pragma once

#include <cstdint>
#include <string_view>

#include "host/model/sample.hpp"
#include "host/model/wire_names.hpp"

namespace kitrig::captures::vcd {

// Every wire of a capture in one word: the sensed lines, and above them the contacts.
using Levels = std::uint64_t;
constexpr int first_contact_wire = 24;
static_assert(first_contact_wire + emu::contact_count <= 61);

// What kitrig says about its own recordings is in wires, which survive conversion by sigrok:
// whether validate made it, whether the board was virtual, and at the end whether the run reached
// no verdict.
constexpr Levels validate_wire = Levels{1} << 61;
constexpr Levels virtual_wire = Levels{1} << 62;
constexpr Levels incomplete_wire = Levels{1} << 63;
constexpr std::string_view validate_name = "KITRIG_VALIDATE";
constexpr std::string_view virtual_name = "KITRIG_VIRTUAL";
constexpr std::string_view incomplete_name = "KITRIG_INCOMPLETE";

constexpr Levels contact_wire(emu::Contact contact) {
    return emu::contact_bit(contact) << first_contact_wire;
}

constexpr Levels to_levels(const Sample& sample) {
    return sample.lines | sample.contacts << first_contact_wire;
}

constexpr Sample to_sample(Time time, Levels levels) {
    return {time, static_cast<emu::Lines>(levels & (emu::port_lines | emu::aux_lines)),
            (levels & ~(validate_wire | virtual_wire | incomplete_wire)) >> first_contact_wire};
}

// The header of our own recordings has a comment: "kitrig-capture format=1 virtual=yes
// jitter=3500ns rom=SHA-256", and from validate also "loopback=no".
constexpr std::string_view capture_note = "kitrig-capture";
constexpr int capture_format = 1;

}  // namespace kitrig::captures::vcd
