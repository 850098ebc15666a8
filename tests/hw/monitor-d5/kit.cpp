#include "tests/hw/monitor-d5/kit.hpp"

#include <doctest/doctest.h>

#include "host/io/images/rom_file.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "host/model/key_script.hpp"
#include "tests/support/last_frame.hpp"

namespace kitrig::test {
namespace {

emu::Board make_kit_board(const emu::BoardOptions& options) {
    static const auto profile = [] {
        Profile wired = profiles::load_profile("d5");
        for (const char* net : {"CA1", "NMI", "UCA1"}) {
            wired.circuit.probe.spare_contacts.push_back(wired.circuit.find_net(net).value());
        }
        return std::make_shared<const Profile>(wired);
    }();
    static const Bytes rom = images::load_rom("hw/boards/d5/monitor.asm", *profile);
    return {profile, rom, options};
}

}  // namespace

Kit::Kit(const emu::BoardOptions& options)
    : board(make_kit_board(options)), timing(profiles::load_profile("d5").key_timing) {
    run(timing.gap);
}

std::string Kit::type(const std::string& keys) {
    for (const KeyAction& action : parse_keys(keys, board.spec())) {
        if (action.contact) {
            press(*action.contact, timing.hold, timing.gap);
        } else {
            const double seconds = std::chrono::duration<double>(action.wait).count();
            run(static_cast<emu::Cycle>(seconds * board.spec().clock_hz));
        }
    }
    return text();
}

void Kit::press(emu::Contact contact, emu::Cycle hold, emu::Cycle gap) {
    board.set_contacts(board.now(), emu::contact_bit(contact));
    board.set_contacts(board.now() + hold, 0);
    run(hold + gap);
}

emu::Contact Kit::contact(const std::string& key) const {
    return find_key(key, board.spec())->contact;
}

void Kit::run(emu::Cycle cycles) {
    board.run_until(board.now() + cycles, edges);
}

void Kit::run_to(std::uint16_t pc) {
    const emu::Cycle limit = board.now() + 50'000'000;
    while (board.pc() != pc && board.now() < limit) {
        run(1);
    }
    REQUIRE(board.pc() == pc);
}

Display Kit::display() const {
    constexpr emu::Cycle longest_frame = 10'500;
    return last_frame(board, edges, longest_frame);
}

void Kit::poke(std::uint16_t address, const Bytes& bytes) {
    for (const std::uint8_t each : bytes) {
        board.poke(address++, each);
    }
}

void Kit::poke_word(std::uint16_t address, std::uint16_t word) {
    board.poke(address, word >> 8);
    board.poke(address + 1, word & 0xFF);
}

Bytes Kit::peek(std::uint16_t address, std::size_t count) const {
    Bytes bytes(count);
    for (std::uint8_t& each : bytes) {
        each = byte(address++);
    }
    return bytes;
}

std::uint16_t Kit::word(std::uint16_t address) const {
    return byte(address) << 8 | byte(address + 1);
}

void Kit::enter(std::uint16_t routine, KitRegisters registers) {
    poke(caller, {0x01, 0x20, 0x00, 0xBD, 0, 0, 0x3F});  // NOP; BRA to the next; JSR; SWI
    poke_word(caller + 4, routine);
    poke(d5::user_cc, {registers.cc, registers.b, registers.a});
    poke_word(d5::user_x, registers.x);
    poke_word(d5::user_pc, caller);
    press(contact("GO"), timing.hold, 0);
    run_to(caller + 3);
    run(1);
}

KitRegisters Kit::finish() {
    run_to(caller + 6);
    const emu::RegisterBytes left = board.register_bytes();
    return {left[2], left[1], static_cast<std::uint16_t>(left[3] << 8 | left[4]), left[0]};
}

KitRegisters Kit::call(std::uint16_t routine, KitRegisters registers) {
    enter(routine, registers);
    return finish();
}

}  // namespace kitrig::test
