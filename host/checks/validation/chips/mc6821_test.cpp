#include <fmt/core.h>

#include <optional>

#include "host/checks/validation/chips/mc6821_script.hpp"
#include "host/checks/validation/chips/self_tests.hpp"
#include "host/checks/validation/reach.hpp"

namespace kitrig::validation {
namespace {

using namespace pia_control;

// The real counter's phase is known only to a cycle or two.
constexpr emu::Cycle trace_margin = 4;

struct SpareSide {
    char letter;
    std::uint16_t data;
    bool pulls_irq;
    bool pulls_nmi;

    std::uint16_t control() const { return data + 1; }
};

void test_control_register(RegisterScript& script, const SpareSide& side) {
    // An interrupt that cannot be masked must not be enabled.
    const std::uint8_t allowed =
        control_bits & ~(side.pulls_nmi ? c1_interrupts | c2_interrupts : 0);
    for (const std::uint8_t value : {0x15, 0x2A}) {
        script.write(side.control(), value & allowed);
        script.read(side.control(),
                    {fmt::format("control register {}", side.letter), control_bits});
    }
    script.write(side.control(), reach_direction);
}

void set_direction(RegisterScript& script, const SpareSide& side, std::uint8_t outputs) {
    script.write(side.control(), reach_direction);
    script.write(side.data, outputs);
    script.write(side.control(), reach_data);
}

void test_direction_register(RegisterScript& script, const SpareSide& side) {
    for (const std::uint8_t value : {0x55, 0xAA, 0x00}) {
        script.write(side.data, value);
        script.read(side.data, {fmt::format("direction register {}", side.letter)});
    }
}

void test_port(RegisterScript& script, const SpareSide& from, const SpareSide& to) {
    set_direction(script, to, 0x00);
    set_direction(script, from, 0xFF);
    for (const std::uint8_t value : {0x55, 0xAA, 0x33, 0x0F}) {
        script.write(from.data, value);
        script.read(to.data,
                    {from.letter == to.letter
                         ? fmt::format("output register {}", to.letter)
                         : fmt::format("port {0}, fed by port {1},", to.letter, from.letter)});
    }
    set_direction(script, from, 0x00);
}

void test_handshake(RegisterScript& script, const SpareSide& from, const SpareSide& to) {
    const std::string what = fmt::format("the flag of C{}1, fed by C{}2,", to.letter, from.letter);
    script.write(from.control(), c2_high);
    script.touch(to.data);
    script.read(to.control(), {what, c1_flag});
    script.write(from.control(), c2_low);
    script.read(to.control(), {what, c1_flag});
    // The request is masked, so it ends the link only if it strays onto NMI.
    if (!to.pulls_nmi) {
        script.write(to.control(), reach_data | c1_interrupts);
        script.write(to.control(), reach_data);
    }
    script.write(from.control(), reach_data);
}

// The address in RAM through which the PROM passes IRQ on, if it does so at once.
std::optional<std::uint16_t> user_irq_vector(const Reference& reference) {
    const Profile& profile = *reference.profile;
    const auto word_at = [&](std::uint16_t address) -> int {
        const emu::Region& prom = *profile.find_region(emu::Device::monitor);
        const auto high = prom.offset_of(address);
        const auto low = prom.offset_of(address + 1);
        return high && low ? reference.rom.at(*high) << 8 | reference.rom.at(*low) : -1;
    };
    constexpr std::uint16_t irq_vector = 0xFFF8;
    constexpr int jump_indirect = 0x6E9F;  // JMP [address]
    constexpr int load_x = 0xFE;           // LDX address
    constexpr int jump_to_x = 0x6E00;      // JMP 0,X
    const int entry = word_at(irq_vector);
    int vector = -1;
    if (profile.cpu == emu::CpuType::m6809) {
        vector = word_at(entry) == jump_indirect ? word_at(entry + 2) : -1;
    } else if (word_at(entry) >> 8 == load_x && word_at(entry + 3) == jump_to_x) {
        vector = word_at(entry + 1);
    }
    if (vector < 0 || !profile.ram_offset(vector) || !profile.ram_offset(vector + 1)) {
        return std::nullopt;
    }
    return vector;
}

// The flag of C1 must be set on each side. The vector may lie in the link's code, so it is put
// back before anything is sent.
void test_user_interrupts(RegisterScript& script, TestContext& context, const emu::Chip& pia,
                          std::vector<SpareSide> sides) {
    std::erase_if(sides, [](SpareSide side) { return !side.pulls_irq; });
    if (sides.empty()) {
        return;
    }
    const keylink::LinkCode& link = context.link_code();
    const std::optional<std::uint16_t> vector =
        user_irq_vector(context.dry_run.session.reference());
    const auto is_in_use = [&](int address) {
        // The link's variables and stack are at its end, and a script is in the user's RAM.
        return (address >= link.address_of("ROUTINE") && address <= link.address_of("STACK")) ||
               keylink::contains(keylink::user_ram(context.profile()), address);
    };
    if (!vector || is_in_use(*vector) || is_in_use(*vector + 1)) {
        context.not_tested.push_back({"the " + pia.title + "'s interrupt",
                                      "this PROM gives the test no way to take an IRQ"});
        return;
    }
    script.add_source(" BRA HOOK\nTAKEN\n");
    for (const SpareSide& side : sides) {
        script.write(side.control(), reach_data);
    }
    script.add_source(
        fmt::format(" RTI\nHOOK LDX >{0}\n STX UNHOOK+1\n LDX #TAKEN\n STX >{0}\n", *vector));
    for (const SpareSide& side : sides) {
        script.write(side.control(), reach_data | c1_interrupts);
        script.open_interrupts(context.profile().cpu, false);
        script.keep(side.control(),
                    {fmt::format("the interrupt of side {} does not reach IRQ (see any strap, and "
                                 "irqa and irqb in the profile): its enable bit",
                                 side.letter),
                     c1_interrupts});
        script.write(side.control(), reach_data);
    }
    script.add_source(fmt::format("UNHOOK LDX #0\n STX >{}\n", *vector));
}

}  // namespace

LinkedTest prepare_counter_test(TestContext& context, const emu::Chip& /*counter*/) {
    const Profile& profile = context.profile();
    const emu::Circuit& circuit = profile.circuit;
    const auto counter = find_counter_on_pia(circuit);
    if (!counter || counter->cycles <= 2 * trace_margin || counter->cycles > 256) {
        throw Untestable("the profile has no counter that a program can time");
    }
    const std::uint16_t hold = counter->hold.address();
    const std::uint16_t output = counter->output.address();
    const std::uint16_t port = counter->output.clearing_address();
    const std::uint8_t flag = counter->output.type().mask;
    const std::string& hold_name = circuit.name_of(counter->hold.net());
    const emu::Cycle read_cycles = profile.cpu == emu::CpuType::m6809 ? 5 : 4;
    RegisterScript script;
    script.write(output, reach_data);
    for (const emu::Cycle delay :
         {counter->cycles - trace_margin, counter->cycles + trace_margin}) {
        const int nops = static_cast<int>(delay - read_cycles + 1) / 2;
        script.write(hold, c2_high);
        script.touch(port);
        script.write(hold, c2_low);
        script.idle(nops);
        script.read(output,
                    {fmt::format("{} cycles after {} falls, the flag of {}", 2 * nops + read_cycles,
                                 hold_name, circuit.name_of(counter->output.net())),
                     flag});
    }
    script.write(hold, c2_high);

    // A write is taken for a read if the decoder ignores VMA.
    const keylink::ScanPorts ports = context.ports();
    script.write(port, port == ports.scan_port ? ports.quiet : ports.dark);
    script.read(output, {"after a write to the port, the counter's flag", flag});
    // An interrupt that should not come ends the link. The flag pulls IRQ, and FIRQ must not
    // follow.
    script.open_interrupts(profile.cpu, false);
    if (counter->output.interrupt_net() == circuit.cpu.nets[emu::irq_pin]) {
        script.write(output, reach_data | (flag == c1_flag ? c1_interrupts : c2_interrupts));
        script.open_interrupts(profile.cpu, true);
        script.write(output, reach_data);
    }
    return script.as_test(context, fmt::format("it fires {} cycles after {} falls, give or take {}",
                                               counter->cycles, hold_name, trace_margin));
}

LinkedTest prepare_spare_pia_test(TestContext& context, const emu::Chip& pia) {
    const emu::Circuit& circuit = context.profile().circuit;
    if (const char* why = why_spare_ports_are_left_alone(context.profile())) {
        throw Untestable(why);
    }
    const auto side_of = [&](char letter, int port, int interrupt_pin) {
        return SpareSide{letter, static_cast<std::uint16_t>(pia.address + port),
                         pia.nets[interrupt_pin] == circuit.cpu.nets[emu::irq_pin],
                         pia.nets[interrupt_pin] == circuit.cpu.nets[emu::nmi_pin]};
    };
    const SpareSide a = side_of('A', emu::Mc6821Chip::port_a, emu::Mc6821Chip::irqa);
    const SpareSide b = side_of('B', emu::Mc6821Chip::port_b, emu::Mc6821Chip::irqb);
    RegisterScript script;
    for (const SpareSide& side : {a, b}) {
        test_control_register(script, side);
        test_direction_register(script, side);
    }
    // Port B reads its register, but port A its pins.
    test_port(script, b, b);
    if (!is_plugged(pia, circuit)) {
        // Only one port drives at a time, so that an undeclared plug does no harm.
        set_direction(script, a, 0x00);
        set_direction(script, b, 0xFF);
        script.write(b.data, 0x00);
        script.read(a.data, {"port A, with nothing on it and no --loopback,"});
        set_direction(script, b, 0x00);
        test_port(script, a, a);
        return script.as_test(context, "its registers hold their values");
    }
    test_port(script, a, b);
    test_port(script, b, a);
    test_handshake(script, a, b);
    test_handshake(script, b, a);
    test_user_interrupts(script, context, pia, {a, b});
    return script.as_test(context, "its registers and all 20 pins work through the plug");
}

}  // namespace kitrig::validation
