#include <fmt/core.h>

#include "host/checks/validation/chips/mc6821_script.hpp"
#include "host/checks/validation/reach.hpp"

// The other parts work one group of lines while the rest are high, and so miss a bridge between
// two groups. Low wins in a bridge, so here a spare PIA holds all its pins low, and everything
// else must go on working.

namespace kitrig::validation {
namespace {

using namespace pia_control;

// Each port is written before its control register, which decides what the next write reaches.
void hold_pins_low(RegisterScript& script, std::uint16_t port_a) {
    for (const std::uint16_t port : {port_a + 0, port_a + 2}) {
        script.write(port + 1, reach_data);
        script.write_pair(port, 0x00, reach_direction);
        script.write_pair(port, 0xFF, c2_low);
    }
}

void release_pins(RegisterScript& script, std::uint16_t port_a) {
    for (const std::uint16_t port : {port_a + 0, port_a + 2}) {
        script.write(port + 1, reach_direction);
        script.write_pair(port, 0x00, reach_data);
    }
}

// Any return line that is held low keeps "any key" active, so the data contact makes no edge.
void check_keypad(RegisterScript& script, const TestContext& context) {
    const keylink::ScanPorts ports = context.ports();
    const emu::Circuit& circuit = context.profile().circuit;
    script.write(ports.scan_port, ports.quiet);
    script.touch(ports.any_key.clearing_address());
    script.write(ports.scan_port, ports.reading.at(keylink::data_contact));
    script.await_data_contact(context);
    script.write(ports.scan_port, ports.quiet);
    script.keep(ports.any_key.address(), {"with other pins low and a key down, the flag of " +
                                              circuit.name_of(ports.any_key.net()),
                                          ports.any_key.type().mask});
    script.keep(
        ports.sense.address(),
        {"with other pins low, " + circuit.name_of(ports.sense.net()), ports.sense.type().mask});
}

// The counter must fire when it runs, and not when it is held. It must not pass for a key.
void check_counter(RegisterScript& script, const TestContext& context,
                   const CounterOnPia& counter) {
    const keylink::ScanPorts ports = context.ports();
    const emu::Circuit& circuit = context.profile().circuit;
    script.write(ports.scan_port, ports.quiet);
    script.touch(ports.any_key.clearing_address());
    for (const std::uint8_t level : {c2_low, c2_high}) {
        script.write(counter.hold.address(), c2_high);
        script.touch(counter.output.clearing_address());
        script.write(counter.hold.address(), level);
        script.wait(2 * counter.cycles);
        script.keep(
            counter.output.address(),
            {fmt::format("with other pins low and {} {}, the counter's flag",
                         circuit.name_of(counter.hold.net()), level == c2_low ? "low" : "high"),
             counter.output.type().mask});
        if (level == c2_low) {
            script.keep(ports.any_key.address(),
                        {"with the counter running and no key down, the flag of " +
                             circuit.name_of(ports.any_key.net()),
                         ports.any_key.type().mask});
        }
    }
}

// The link never sets both select lines, so these levels cannot be its own.
void check_ports(RegisterScript& script, const TestContext& context) {
    const keylink::ScanPorts ports = context.ports();
    const emu::Circuit& circuit = context.profile().circuit;
    const auto show = [&](emu::Lines tried, emu::Lines others) {
        script.show(context, tried | others,
                    fmt::format("with the spare ports low, one of {} does not go high",
                                circuit.names_of(circuit.probe.nets_of(tried))));
    };
    show(emu::segment_group | ports.select_lines, emu::Lines{ports.quiet} << emu::first_scan_line);
    show(emu::scan_group, ports.dark);
}

// An interrupt that comes ends the link.
void check_interrupts(RegisterScript& script, const TestContext& context) {
    script.write(context.ports().segment_port, 0x00);
    script.write(context.ports().scan_port, 0x00);
    script.open_interrupts(context.profile().cpu, false);
}

void check_plugged_edges(RegisterScript& script, const emu::Chip& pia,
                         const emu::Circuit& circuit) {
    using Pia = emu::Mc6821Chip;
    for (const auto& [output, input] : {std::pair(Pia::ca2, Pia::cb1), {Pia::cb2, Pia::ca1}}) {
        const emu::PartPin from{&pia, output};
        const emu::PartPin to{&pia, input};
        script.write(from.address(), c2_high);
        script.touch(to.clearing_address());
        script.write(from.address(), c2_low);
        script.keep(to.address(),
                    {fmt::format("with the {}'s other pins low, the flag of {}, fed by {},",
                                 pia.title, circuit.name_of(to.net()), circuit.name_of(from.net())),
                     c1_flag});
    }
}

// Port A reads its pins, and has pull-ups.
void check_open_port(RegisterScript& script, const emu::Chip& pia) {
    script.write(pia.address + 1, c2_low & ~reach_data);
    script.write_pair(pia.address, 0x00, c2_low);
    script.keep(
        pia.address,
        {fmt::format("with the {}'s other pins low and no --loopback, its port A", pia.title)});
}

// An input that the board leaves idle may pick up noise or a tape. So it counts as joined only if
// it has an edge each time that the spare PIA's pins move, and none in pauses of many lengths.
void check_idle_input(RegisterScript& script, const emu::Circuit& circuit, emu::PartPin input,
                      const emu::Chip& spare) {
    constexpr int rounds = 24;
    constexpr emu::Cycle cycles_in_round = 500;
    const std::uint16_t control = input.address();
    const std::string name = fmt::format("{}X{}", input.net(), spare.address);
    script.add_source(
        fmt::format(" LDAB #{0}\nROUND{1} LDAA >{2}\n TBA\nWAIT{1} NOP\n DECA\n BNE WAIT{1}\n"
                    " LDAA >{3}\n BMI APART{1}\n",
                    rounds, name, control - 1, control));
    script.write(spare.address + 1, c2_high);
    script.write(spare.address + 3, c2_high);
    release_pins(script, spare.address);
    hold_pins_low(script, spare.address);
    script.add_source(fmt::format(" LDAA >{1}\n BPL APART{0}\n DECB\n BNE ROUND{0}\n"
                                  " BRA JOINED{0}\nAPART{0} CLRA\nJOINED{0}\n",
                                  name, control),
                      rounds * cycles_in_round);
    script.keep_accumulator(
        {fmt::format("each time that the {}'s pins move, the flag of the {}'s {}", spare.title,
                     input.part->title, circuit.name_of(input.net())),
         c1_flag});
}

void check_idle_inputs(RegisterScript& script, const emu::Circuit& circuit,
                       const emu::Chip& spare) {
    for (const emu::Chip& chip : circuit.chips) {
        for (int pin = 0; pin < std::ssize(chip.nets) && !has_spare_ports(chip, circuit); ++pin) {
            if (chip.type->pins[pin].kind == emu::PinKind::edge_input &&
                !emu::has_bit(nets_with_edges(circuit), chip.nets[pin])) {
                check_idle_input(script, circuit, {&chip, pin}, spare);
            }
        }
    }
}

}  // namespace

LinkedTest prepare_bridge_test(TestContext& context) {
    const emu::Circuit& circuit = context.profile().circuit;
    std::vector<const emu::Chip*> spares;
    for (const emu::Chip& chip : circuit.chips) {
        if (chip.as<emu::Mc6821Chip>() != nullptr && has_spare_ports(chip, circuit) &&
            why_spare_ports_are_left_alone(context.profile()) == nullptr) {
            spares.push_back(&chip);
        }
    }
    const auto counter = find_counter_on_pia(circuit);
    RegisterScript script;
    for (const emu::Chip* spare : spares) {
        hold_pins_low(script, spare->address);
    }
    if (counter) {
        script.write(counter->hold.address(), c2_low);
    }
    check_keypad(script, context);
    if (!spares.empty()) {
        check_ports(script, context);
    }
    check_interrupts(script, context);
    if (counter) {
        check_counter(script, context, *counter);
    }
    for (const emu::Chip* spare : spares) {
        check_idle_inputs(script, circuit, *spare);
        if (is_plugged(*spare, circuit)) {
            check_plugged_edges(script, *spare, circuit);
        } else {
            check_open_port(script, *spare);
        }
        release_pins(script, spare->address);
    }
    return script.as_test(context,
                          "the ports, keypad, counter and interrupts keep apart from each other");
}

}  // namespace kitrig::validation
