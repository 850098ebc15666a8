#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "emu/chips/mc6850.hpp"
#include "host/checks/validation/register_script.hpp"

namespace kitrig::validation {
namespace {

using namespace pia_control;

// The real counter's phase is known only to a cycle or two.
constexpr emu::Cycle trace_margin = 4;

struct UserSide {
    char letter;
    std::uint16_t data;
    emu::Pins interrupts;

    std::uint16_t control() const { return data + 1; }
};

void test_control_register(RegisterScript& script, const UserSide& side) {
    // An interrupt that cannot be masked must not be enabled.
    const std::uint8_t allowed = emu::has_pin(side.interrupts, emu::nmi_pin) ? 0x36 : control_bits;
    for (const std::uint8_t value : {0x15, 0x2A}) {
        script.write(side.control(), value & allowed);
        script.read(side.control(),
                    {fmt::format("control register {}", side.letter), control_bits});
    }
    script.write(side.control(), reach_direction);
}

void set_direction(RegisterScript& script, const UserSide& side, std::uint8_t outputs) {
    script.write(side.control(), reach_direction);
    script.write(side.data, outputs);
    script.write(side.control(), reach_data);
}

void test_direction_register(RegisterScript& script, const UserSide& side) {
    for (const std::uint8_t value : {0x55, 0xAA, 0x00}) {
        script.write(side.data, value);
        script.read(side.data, {fmt::format("direction register {}", side.letter)});
    }
}

void test_port(RegisterScript& script, const UserSide& from, const UserSide& to) {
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

void test_handshake(RegisterScript& script, const UserSide& from, const UserSide& to) {
    const std::string what = fmt::format("the flag of C{}1, fed by C{}2,", to.letter, from.letter);
    script.write(from.control(), c2_high);
    script.touch(to.data);
    script.read(to.control(), {what, c1_flag});
    script.write(from.control(), c2_low);
    script.read(to.control(), {what, c1_flag});
    // The request is masked, so it ends the link only if it strays onto NMI.
    if (!emu::has_pin(to.interrupts, emu::nmi_pin)) {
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
void test_user_interrupts(RegisterScript& script, TestContext& context,
                          std::vector<UserSide> sides) {
    std::erase_if(sides,
                  [](UserSide side) { return side.interrupts != emu::pin_bit(emu::irq_pin); });
    if (sides.empty()) {
        return;
    }
    const keylink::LinkCode& link = context.link.code();
    const std::optional<std::uint16_t> vector = user_irq_vector(context.reference);
    const auto is_in_use = [&](int address) {
        // The link's variables and stack are at its end, and a script is in the user's RAM.
        return (address >= link.address_of("ROUTINE") && address <= link.address_of("STACK")) ||
               !keylink::common(keylink::user_ram(context.profile()),
                                {{static_cast<std::uint16_t>(address), 1}})
                    .empty();
    };
    if (!vector || is_in_use(*vector) || is_in_use(*vector + 1)) {
        context.not_tested.push_back(
            {"the user PIA's interrupt", "this PROM gives the test no way to take an IRQ"});
        return;
    }
    script.add_source(" BRA HOOK\nTAKEN\n");
    for (const UserSide& side : sides) {
        script.write(side.control(), reach_data);
    }
    script.add_source(
        fmt::format(" RTI\nHOOK LDX >{0}\n STX UNHOOK+1\n LDX #TAKEN\n STX >{0}\n", *vector));
    for (const UserSide& side : sides) {
        script.write(side.control(), reach_data | c1_interrupts);
        script.open_interrupts(context.profile().cpu, false);
        script.keep(side.control(),
                    {fmt::format("the interrupt of side {} does not reach IRQ (see any strap, and "
                                 "'interrupts' in the profile): its enable bit",
                                 side.letter),
                     c1_interrupts});
        script.write(side.control(), reach_data);
    }
    script.add_source(fmt::format("UNHOOK LDX #0\n STX >{}\n", *vector));
}

// Whether something holds the data bus steady at `address`. With nothing there the bus is noise,
// or FF, or whatever it is at any empty address. It may also keep its last byte, so the reads
// are indexed, with FF as their last byte.
std::function<bool(keylink::FastLink&, Observations&)> prepare_socket_test(
    const TestContext& context, std::uint16_t address) {
    constexpr std::size_t reads = 5;
    const Profile& profile = context.profile();
    std::uint16_t empty = address;
    while (profile.region_at(empty) != nullptr &&
           profile.region_at(empty)->device != emu::Device::empty_socket) {
        if (++empty == address) {
            throw Untestable("no address is empty, so an empty socket cannot be recognised");
        }
    }
    std::string source = " ORG ORIGIN\n";
    for (const std::uint16_t read : {address, empty}) {
        source += fmt::format(" LDX #{}\n", static_cast<std::uint16_t>(read - 0xFF));
        for (std::size_t count = 0; count < reads; ++count) {
            source += " LDAA $FF,X\n JSR SEND\n";
        }
    }
    keylink::AddressSet free = context.free_ram();
    const emu::MemoryBlock code = place_program(context.link.code(), source + " RTS\n", free).code;
    const RegisterScript::Loaded program{code, {code.address, {}, 0, 2 * reads}};
    return [program](keylink::FastLink& link, Observations& observations) {
        const std::vector<std::uint8_t> bytes = program.run(link, observations);
        const auto is_first = [&](std::uint8_t byte) { return byte == bytes.front(); };
        return bytes.front() != 0xFF &&
               std::all_of(bytes.begin(), bytes.begin() + reads, is_first) &&
               !std::ranges::all_of(bytes, is_first);
    };
}

}  // namespace

LinkedTest prepare_interrupt_test(TestContext& context) {
    const Profile& profile = context.profile();
    const emu::TraceWiring& trace = profile.trace;
    const std::uint16_t hold = keylink::control_register_of(profile, trace.hold_pin);
    const std::uint16_t output = keylink::control_register_of(profile, trace.output_pin);
    if (trace.cycles <= 2 * trace_margin || trace.cycles > 256 || hold == output) {
        throw Untestable("the profile has no counter that a program can time");
    }
    const bool is_c2 = trace.output_pin == emu::ca2_pin || trace.output_pin == emu::cb2_pin;
    const emu::Cycle read_cycles = profile.cpu == emu::CpuType::m6809 ? 5 : 4;
    RegisterScript script;
    script.write(output, reach_data);
    for (const emu::Cycle delay : {trace.cycles - trace_margin, trace.cycles + trace_margin}) {
        const int nops = static_cast<int>(delay - read_cycles + 1) / 2;
        script.write(hold, c2_high);
        script.touch(output - 1);
        script.write(hold, c2_low);
        script.idle(nops);
        script.read(output,
                    {fmt::format("{} cycles after {} falls, the flag of {}", 2 * nops + read_cycles,
                                 emu::pin_name(trace.hold_pin), emu::pin_name(trace.output_pin)),
                     is_c2 ? c2_flag : c1_flag});
    }
    script.write(hold, c2_high);

    // A write is taken for a read if the decoder ignores VMA.
    const bool is_side_b = trace.output_pin >= emu::cb1_pin;
    script.write(output - 1,
                 is_side_b ? keylink::quiet_port_b(profile) : keylink::dark_port_a(profile));
    script.read(output,
                {"after a write to the port, the counter's flag", is_c2 ? c2_flag : c1_flag});
    // An interrupt that should not come ends the link. The flag pulls IRQ, and FIRQ must not
    // follow.
    script.open_interrupts(profile.cpu, false);
    if ((is_side_b ? profile.interrupts.system_pia_b : profile.interrupts.system_pia_a) ==
        emu::pin_bit(emu::irq_pin)) {
        script.write(output, reach_data | (is_c2 ? c2_interrupts : c1_interrupts));
        script.open_interrupts(profile.cpu, true);
        script.write(output, reach_data);
    }
    return script.as_test(
        context, fmt::format("it fires {} cycles after {} falls, give or take {}", trace.cycles,
                             emu::pin_name(trace.hold_pin), trace_margin));
}

LinkedTest prepare_user_pia_test(TestContext& context) {
    const Profile& profile = context.profile();
    if (const char* why = why_user_pia_is_left_alone(profile)) {
        throw Untestable(why);
    }
    const emu::Region* pia = profile.find_region(emu::Device::user_pia);
    const UserSide a{'A', pia->range.first, profile.interrupts.user_pia_a};
    const UserSide b{'B', static_cast<std::uint16_t>(a.data + 2), profile.interrupts.user_pia_b};
    RegisterScript script;
    for (const UserSide& side : {a, b}) {
        test_control_register(script, side);
        test_direction_register(script, side);
    }
    // Port B reads its register, but port A its pins.
    test_port(script, b, b);
    if (!profile.aux.loopback) {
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
    if (context.revision != PlanRevision::first) {
        test_user_interrupts(script, context, {a, b});
    }
    return script.as_test(context, "its registers and all 20 pins work through the plug");
}

LinkedTest prepare_acia_test(TestContext& context) {
    using Acia = emu::Mc6850;
    const Profile& profile = context.profile();
    const emu::Region* acia = profile.find_region(emu::Device::acia);
    if (acia == nullptr) {
        throw Untestable("the profile has none");
    }
    constexpr std::uint8_t master_reset = 0x03;
    constexpr std::uint8_t eight_bits_rts_low = 0x15;
    constexpr std::uint8_t eight_bits_rts_high = 0x55;
    constexpr std::uint8_t receiver_flags = Acia::receive_full | Acia::framing_error |
                                            Acia::overrun | Acia::parity_error | Acia::interrupt;
    const std::uint16_t status = acia->range.first;
    const std::uint16_t data = status + 1;
    RegisterScript script;
    // Without a plug the levels of CTS and DCD are anyone's guess, but a clear CTS frees the
    // sender.
    for (int round = 0; round < 3; ++round) {
        script.write(status, master_reset);
        script.write(status, eight_bits_rts_low);
        script.read(status, {"the status after a master reset", receiver_flags,
                             Acia::transmit_empty | Acia::not_clear_to_send});
    }
    const bool has_plug = profile.serial.loopback && profile.serial.baud_clock_hz > 0;
    if (has_plug) {
        // Twelve bits, at 300 baud if the profile's rate is higher than the board's.
        const double seconds = 12 / std::min(profile.serial.baud_clock_hz / 16, 300.0);
        script.touch(data);
        for (const std::uint8_t value : {0x55, 0xAA}) {
            script.write(data, value);
            script.wait(std::llround(seconds * profile.clock_hz));
            script.read(status, {"the status after a byte through the plug"});
            script.read(data, {"the byte that came through the plug"});
        }
        script.write(status, eight_bits_rts_high);
        script.wait(std::llround(seconds * profile.clock_hz));
        script.read(status,
                    {"the status with RTS high", Acia::not_clear_to_send | Acia::carrier_lost});
    } else {
        context.not_tested.push_back(
            {"the ACIA's pins, and its sending and receiving",
             "that needs a baud clock, and a plug declared with --loopback"});
    }
    script.write(status, master_reset);
    LinkedTest test =
        script.as_test(context, has_plug ? "bytes, RTS, CTS and DCD work through the plug"
                                         : "its status is right after a master reset");
    if (!acia->is_optional || profile.serial.loopback) {
        return test;
    }
    return [test, is_fitted = prepare_socket_test(context, status), revision = context.revision](
               drive::Session& session, keylink::FastLink& link, Observations& observations) {
        Check check = test(session, link, observations);
        if (check.verdict == Verdict::fail) {
            if (revision == PlanRevision::first || !is_fitted(link, observations)) {
                throw Untestable(
                    "none answers, and this board need not have one; --loopback says that it has");
            }
            check.detail = "the socket is not empty, but " + check.detail;
        }
        return check;
    };
}

}  // namespace kitrig::validation
