#include "emu/board/wiring.hpp"

namespace kitrig::emu::inline board {

Wiring::PartWiring::PartWiring(const Part& part) {
    for (int pin = 0; pin < std::ssize(part.nets); ++pin) {
        inputs.connect(pin, part.type->pins[pin].can_listen() ? part.nets[pin] : no_net);
        outputs.connect(pin, part.type->pins[pin].can_drive() ? part.nets[pin] : no_net);
    }
}

Wiring::Wiring(const BoardSpec& board, const FaultEffects& effects)
    : spec(board),
      faults(effects),
      irq(net_bit(board.circuit.cpu.nets.at(irq_pin))),
      firq(net_bit(board.circuit.cpu.nets.at(firq_pin))),
      nmi(net_bit(board.circuit.cpu.nets.at(nmi_pin))) {
    const Circuit& circuit = spec.circuit;
    for (const Chip& chip : circuit.chips) {
        chips.push_back({PartWiring(chip), chip.type->has_reset});
    }
    if (circuit.is_plug_fitted && circuit.plug) {
        gates.push_back({PartWiring(*circuit.plug), circuit.plug->model});
    }
    for (const Gate& gate : circuit.gates) {
        gates.push_back({PartWiring(gate), gate.model});
        if (const auto* matrix = gate.as<KeyMatrix>();
            matrix != nullptr && !matrix->is_open_collector) {
            fighting_drive_lines = gates.back().inputs;
        }
    }
    for (const GateWiring& gate : gates) {
        gate_inputs |= with_bridged(gate.inputs.nets());
    }
    for (int line = 0; line < line_count; ++line) {
        lines.connect(line, circuit.probe.sensed[line]);
    }
    find_unheld_bits();
    if (const Chip* part = circuit.find_chip<Counter>()) {
        wire_counter(*part);
    }
    if (const Chip* part = circuit.find_chip<TapePlayer>()) {
        wire_tape(*part);
    }
}

Nets Wiring::with_bridged(Nets nets) const {
    for (const Nets joined : faults.nets.bridges) {
        nets |= (nets & joined) != 0 ? joined : 0;
    }
    return nets;
}

void Wiring::find_unheld_bits() {
    const Circuit& circuit = spec.circuit;
    Nets held = circuit.pulled_up;
    for (const Chip& chip : circuit.chips) {
        held |=
            chip.nets_where([](const PinType& pin) { return pin.kind == PinKind::pulled_up_port; });
    }
    for (const Gate& gate : circuit.gates) {
        held |= gate.nets_where(&PinType::can_drive);
    }
    held |= circuit.across_plug(held) | faults.nets.stuck_high;
    for (std::size_t index = 0; index < chips.size(); ++index) {
        const Chip& chip = circuit.chips[index];
        chips[index].unheld_bits.fill(0xFF);
        for (std::size_t pin = 0; pin < chip.nets.size(); ++pin) {
            const PinType& type = chip.type->pins[pin];
            if (type.is_port() && (held & net_bit(chip.nets[pin])) != 0) {
                chips[index].unheld_bits.at(type.reg) &= ~type.mask;
            }
        }
    }
}

void Wiring::wire_counter(const Chip& part) {
    const Nets out = net_bit(part.nets[Counter::out]);
    const bool is_bridged = with_bridged(out) != out;
    CounterWiring& wired = counter.emplace(CounterWiring{});
    wired.chip = &part - spec.circuit.chips.data();
    if (!is_bridged && (out & (faults.nets.stuck_low | faults.nets.stuck_high)) != 0) {
        return;
    }
    wired.is_always_felt =
        is_bridged || (out & (gate_inputs | lines.nets() | irq | firq | nmi)) != 0;
    for (std::size_t chip = 0; chip < chips.size(); ++chip) {
        if (const Pins pins = chips[chip].inputs.to_pins(out); pins != 0) {
            wired.listeners.emplace_back(chip, pins);
        }
    }
}

void Wiring::wire_tape(const Chip& part) {
    const Circuit& circuit = spec.circuit;
    tape = &part - circuit.chips.data();
    if (const auto input = circuit.readable_pin(part.nets.front())) {
        ChipWiring& listener = chips[static_cast<const Chip*>(input->part) - circuit.chips.data()];
        listener.tape_polls = 1U << input->type().reg;
        for (const PinType& pin : input->part->type->pins) {
            listener.other_work |= pin.is_port() ? 1U << pin.reg : 0;
        }
    }
}

}  // namespace kitrig::emu::inline board
