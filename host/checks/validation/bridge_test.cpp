#include <fmt/core.h>

#include "host/checks/validation/reach.hpp"
#include "host/checks/validation/register_script.hpp"

// The other parts work one group of lines while the rest are high, and so miss a bridge between
// two groups. Low wins in a bridge, so here the user PIA holds all its pins low, and everything
// else must go on working.

namespace kitrig::validation {
namespace {

using namespace pia_control;

constexpr const char* others_low = "with the user PIA's other pins low";

// Each port is written before its control register, which decides what the next write reaches.
void hold_user_pins_low(RegisterScript& script, std::uint16_t port_a) {
    for (const std::uint16_t port : {port_a + 0, port_a + 2}) {
        script.write(port + 1, reach_data);
        script.write_pair(port, 0x00, reach_direction);
        script.write_pair(port, 0xFF, c2_low);
    }
}

void release_user_pins(RegisterScript& script, std::uint16_t port_a) {
    for (const std::uint16_t port : {port_a + 0, port_a + 2}) {
        script.write(port + 1, reach_direction);
        script.write_pair(port, 0x00, reach_data);
    }
}

// Any return line that is held low keeps "any key" active, so the data contact makes no edge.
void check_keypad(RegisterScript& script, const Profile& profile) {
    const emu::KeypadWiring& keypad = profile.keypad;
    const std::uint16_t any_key = keylink::control_register_of(profile, keypad.any_key_pin);
    const std::uint16_t port_b = keylink::control_register_of(profile, emu::port_b_pin) - 1;
    script.write(port_b, keylink::quiet_port_b(profile));
    script.touch(any_key - 1);
    script.write(port_b, keylink::port_b_for(profile, keylink::data_contact));
    script.await_data_contact(profile);
    script.write(port_b, keylink::quiet_port_b(profile));
    script.keep(any_key, {fmt::format("with other pins low and a key down, the flag of {}",
                                      emu::pin_name(keypad.any_key_pin)),
                          flag_of(keypad.any_key_pin)});
    script.keep(keylink::control_register_of(profile, keypad.sense_pin) - 1,
                {fmt::format("with other pins low, {}", emu::pin_name(keypad.sense_pin)),
                 static_cast<std::uint8_t>(1U << keypad.sense_pin % 8)});
}

// The counter must fire when it runs, and not when it is held. It must not pass for a key.
void check_counter(RegisterScript& script, const Profile& profile) {
    const emu::TraceWiring& trace = profile.trace;
    const std::uint16_t hold = keylink::control_register_of(profile, trace.hold_pin);
    const std::uint16_t output = keylink::control_register_of(profile, trace.output_pin);
    const emu::Pin any_key_pin = profile.keypad.any_key_pin;
    const std::uint16_t any_key = keylink::control_register_of(profile, any_key_pin);
    script.write(keylink::control_register_of(profile, emu::port_b_pin) - 1,
                 keylink::quiet_port_b(profile));
    script.touch(any_key - 1);
    for (const std::uint8_t level : {c2_low, c2_high}) {
        script.write(hold, c2_high);
        script.touch(output - 1);
        script.write(hold, level);
        script.wait(2 * trace.cycles);
        script.keep(output,
                    {fmt::format("with other pins low and {} {}, the counter's flag",
                                 emu::pin_name(trace.hold_pin), level == c2_low ? "low" : "high"),
                     flag_of(trace.output_pin)});
        if (level == c2_low) {
            script.keep(any_key,
                        {fmt::format("with the counter running and no key down, the flag of {}",
                                     emu::pin_name(any_key_pin)),
                         flag_of(any_key_pin)});
        }
    }
}

// The link never sets both select pins, so these levels cannot be its own.
void check_ports(RegisterScript& script, const Profile& profile) {
    constexpr emu::Lines select_lines = 0xC000;
    const emu::Lines quiet_b = emu::Lines{keylink::quiet_port_b(profile)} << emu::first_port_b_line;
    script.show(profile, 0x7F | quiet_b | select_lines,
                "with the user PIA's pins low, one of PA0-PA6, PB6 and PB7 does not go high");
    script.show(profile, 0xFF00 | keylink::dark_port_a(profile),
                "with the user PIA's pins low, one of PB0-PB7 does not go high");
}

// An interrupt that comes ends the link.
void check_interrupts(RegisterScript& script, const Profile& profile) {
    const std::uint16_t port_a = profile.find_region(emu::Device::system_pia)->range.first;
    script.write(port_a, 0x00);
    script.write(port_a + 2, 0x00);
    script.open_interrupts(profile.cpu, false);
}

void check_plugged_edges(RegisterScript& script, std::uint16_t port_a) {
    for (const bool is_from_a : {true, false}) {
        const std::uint16_t from = port_a + (is_from_a ? 1 : 3);
        const std::uint16_t to = port_a + (is_from_a ? 3 : 1);
        script.write(from, c2_high);
        script.touch(to - 1);
        script.write(from, c2_low);
        script.keep(to, {fmt::format("{}, the flag of {}", others_low,
                                     is_from_a ? "UCB1, fed by UCA2," : "UCA1, fed by UCB2,"),
                         c1_flag});
    }
}

// Port A reads its pins, and has pull-ups.
void check_open_port(RegisterScript& script, std::uint16_t port_a) {
    script.write(port_a + 1, c2_low & ~reach_data);
    script.write_pair(port_a, 0x00, c2_low);
    script.keep(port_a, {fmt::format("{} and no --loopback, its port A", others_low)});
}

// An input that the board leaves idle may pick up noise or a tape. So it counts as joined only if
// it has an edge each time that the user PIA's pins move, and none in pauses of many lengths.
void check_idle_input(RegisterScript& script, const Profile& profile, emu::Pin input,
                      std::uint16_t user_pia) {
    constexpr int rounds = 24;
    constexpr emu::Cycle cycles_in_round = 500;
    const std::uint16_t control = keylink::control_register_of(profile, input);
    const std::string name = emu::pin_name(input);
    script.add_source(
        fmt::format(" LDAB #{0}\nROUND{1} LDAA >{2}\n TBA\nWAIT{1} NOP\n DECA\n BNE WAIT{1}\n"
                    " LDAA >{3}\n BMI APART{1}\n",
                    rounds, name, control - 1, control));
    script.write(user_pia + 1, c2_high);
    script.write(user_pia + 3, c2_high);
    release_user_pins(script, user_pia);
    hold_user_pins_low(script, user_pia);
    script.add_source(fmt::format(" LDAA >{1}\n BPL APART{0}\n DECB\n BNE ROUND{0}\n"
                                  " BRA JOINED{0}\nAPART{0} CLRA\nJOINED{0}\n",
                                  name, control),
                      rounds * cycles_in_round);
    script.keep_accumulator(
        {fmt::format("each time that the user PIA's pins move, the flag of the system PIA's {}",
                     name),
         c1_flag});
}

}  // namespace

LinkedTest prepare_bridge_test(TestContext& context) {
    const Profile& profile = context.profile();
    const bool drives_user_pia = why_user_pia_is_left_alone(profile) == nullptr;
    const std::uint16_t user_pia =
        drives_user_pia ? profile.find_region(emu::Device::user_pia)->range.first : 0;
    const std::uint16_t hold = keylink::control_register_of(profile, profile.trace.hold_pin);
    const bool has_counter =
        profile.trace.cycles != 0 &&
        hold != keylink::control_register_of(profile, profile.trace.output_pin);
    RegisterScript script;
    if (drives_user_pia) {
        hold_user_pins_low(script, user_pia);
    }
    if (has_counter) {
        script.write(hold, c2_low);
    }
    check_keypad(script, profile);
    if (drives_user_pia) {
        check_ports(script, profile);
    }
    check_interrupts(script, profile);
    if (has_counter) {
        check_counter(script, profile);
    }
    if (drives_user_pia) {
        for (const emu::Pin input : {emu::ca1_pin, emu::cb1_pin}) {
            if (!emu::has_pin(pins_with_edges(profile), input)) {
                check_idle_input(script, profile, input, user_pia);
            }
        }
        (profile.aux.loopback ? check_plugged_edges : check_open_port)(script, user_pia);
        release_user_pins(script, user_pia);
    }
    return script.as_test(context,
                          "the ports, keypad, counter and interrupts keep apart from each other");
}

}  // namespace kitrig::validation
