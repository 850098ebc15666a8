#include "host/sim/harness.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "host/base/words.hpp"
#include "hw/probe/leads.hpp"

namespace kitrig::sim {
namespace {

Wire parse_wire(std::string_view name) {
    for (Wire wire = 0; wire < wire_count; ++wire) {
        if (wire_name(wire) == to_upper(name)) {
            return wire;
        }
    }
    throw std::invalid_argument(in_quotes(name) + " is not a wire: give " +
                                std::string(board_leads::all_labels) + " or 5V");
}

}  // namespace

std::string wire_name(Wire wire) {
    if (is_sense_wire(wire)) {
        return std::string(board_leads::sense_labels.at(wire));
    }
    if (wire < first_return_wire) {
        return "DRV" + std::to_string(wire - first_drive_wire);
    }
    if (wire < reset_wire) {
        return "RET" + std::to_string(wire - first_return_wire);
    }
    return wire == reset_wire ? "RESET" : "5V";
}

Harness::Harness() {
    std::iota(ends_.begin(), ends_.end(), 0);
}

void Harness::remove(Wire wire) {
    ends_[wire] = nowhere;
    is_straight_ = false;
}

void Harness::exchange(Wire one, Wire other) {
    std::swap(ends_[one], ends_[other]);
    is_straight_ = false;
}

void Harness::miswire(std::string_view id) {
    const std::size_t colon = id.find(':');
    const std::string kind = to_upper(id.substr(0, colon));
    const std::string_view wires = colon == std::string_view::npos ? "" : id.substr(colon + 1);
    const std::size_t comma = wires.find(',');
    if (kind == "MISSING" && !wires.empty()) {
        remove(parse_wire(wires));
    } else if (kind == "SWAP" && comma != std::string_view::npos) {
        const Wire one = parse_wire(wires.substr(0, comma));
        const Wire other = parse_wire(wires.substr(comma + 1));
        if (!can_swap(one, other)) {
            throw std::invalid_argument(in_quotes(id) +
                                        ": swap two sense wires, or two of DRV and RET");
        }
        exchange(one, other);
    } else {
        throw std::invalid_argument(
            in_quotes(id) + " is not a miswiring; write it like missing:RET2 or swap:DRV0,DRV1");
    }
}

emu::Lines Harness::rerouted(emu::Lines board) const {
    emu::Lines lines = board & ~emu::port_lines;
    for (Wire wire = 0; is_sense_wire(wire); ++wire) {
        const emu::Lines level = is_missing(wire) ? 1 : (board >> sensed_line(ends_[wire])) & 1;
        lines |= level << sensed_line(wire);
    }
    return lines;
}

// A contact between two drive lines, or two return lines, is no key.
emu::Contacts Harness::reached(emu::Contacts probe) const {
    if (is_straight_) {
        return probe;
    }
    const emu::Contact kept =
        is_missing(reset_wire) ? emu::first_spare_contact : emu::reset_contact;
    emu::Contacts board = probe >> kept << kept;
    for (emu::Contact contact = 0; contact < emu::reset_contact; ++contact) {
        const auto [low, high] =
            std::minmax(ends_[first_drive_wire + contact / emu::matrix_return_lines],
                        ends_[first_return_wire + contact % emu::matrix_return_lines]);
        if ((probe & emu::contact_bit(contact)) != 0 && low != nowhere && low < first_return_wire &&
            high >= first_return_wire) {
            board |= emu::contact_bit(
                emu::matrix_contact(low - first_drive_wire, high - first_return_wire));
        }
    }
    return board;
}

}  // namespace kitrig::sim
