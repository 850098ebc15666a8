#include "host/drive/keylink/scan_ports.hpp"

#include <bit>
#include <span>

namespace kitrig::keylink {
namespace {

// The register whose bit n is line n of the group.
std::optional<std::uint16_t> port_of(const emu::Circuit& circuit, emu::Lines group) {
    std::optional<std::uint16_t> port;
    for (int line = std::countr_zero(group); emu::has_bit(group, line); ++line) {
        const auto pin = circuit.readable_pin(circuit.probe.sensed.at(line));
        if (!pin || !pin->type().is_port() || pin->type().mask != 1U << line % 8 ||
            pin->address() != port.value_or(pin->address())) {
            return std::nullopt;
        }
        port = pin->address();
    }
    return port;
}

// Its bit of the scan port, or 0.
std::uint8_t scan_bit(const emu::Circuit& circuit, emu::NetId net) {
    const int line = net == emu::no_net ? 0 : circuit.probe.line_of(net).value_or(0);
    return (1U << line & emu::scan_group) >> emu::first_scan_line;
}

}  // namespace

std::optional<ScanPorts> find_scan_ports(const emu::BoardSpec& board) {
    using emu::Multiplexer;
    const emu::Circuit& circuit = board.circuit;
    const emu::Gate* matrix = circuit.find_gate<emu::KeyMatrix>();
    const emu::Gate* multiplexer = circuit.find_gate<Multiplexer>();
    const emu::Gate* gate = circuit.find_gate<emu::AndGate>();
    if (matrix == nullptr || multiplexer == nullptr || gate == nullptr) {
        return std::nullopt;
    }
    const auto segment_port = port_of(circuit, emu::segment_group);
    const auto scan_port = port_of(circuit, emu::scan_group);
    const auto sense = circuit.readable_pin(multiplexer->nets[Multiplexer::out]);
    const auto any_key = circuit.readable_pin(gate->nets[emu::AndGate::out]);
    const std::uint8_t low_select = scan_bit(circuit, multiplexer->nets[Multiplexer::select0]);
    const std::uint8_t high_select = scan_bit(circuit, multiplexer->nets[Multiplexer::select0 + 1]);
    if (!segment_port || !scan_port || !sense || !sense->type().is_port() ||
        sense->type().mask != 0x80 || !any_key || !any_key->type().senses_edges() ||
        low_select == 0 || high_select == 0) {
        return std::nullopt;
    }
    ScanPorts ports{
        .segment_port = *segment_port,
        .scan_port = *scan_port,
        .dark = static_cast<std::uint8_t>(board.display.segment_lit_high ? 0 : emu::segment_group),
        .sense = *sense,
        .is_pressed_high = multiplexer->as<Multiplexer>()->inverts,
        .any_key = *any_key,
        .select_lines = static_cast<emu::Lines>(low_select | high_select) << emu::first_scan_line};
    for (int drive = 0; drive < emu::matrix_drive_lines; ++drive) {
        ports.quiet |= matrix->as<emu::KeyMatrix>()->is_selected_high
                           ? 0
                           : scan_bit(circuit, matrix->nets[drive]);
    }
    const auto inputs = std::span(multiplexer->nets).first(Multiplexer::select0);
    for (emu::Contact contact = 0; contact < emu::reset_contact; ++contact) {
        const emu::NetId drive = matrix->nets[contact / emu::matrix_return_lines];
        const emu::NetId back =
            matrix->nets[emu::KeyMatrix::first_return + contact % emu::matrix_return_lines];
        const auto input = std::ranges::find(inputs, back) - inputs.begin();
        if (input == std::ssize(inputs) ||
            (drive != emu::no_net && scan_bit(circuit, drive) == 0)) {
            return std::nullopt;
        }
        ports.reading.at(contact) = (ports.quiet ^ scan_bit(circuit, drive)) |
                                    ((input & 1) != 0 ? low_select : 0) |
                                    ((input & 2) != 0 ? high_select : 0);
    }
    return ports;
}

}  // namespace kitrig::keylink
