#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "emu/board/board.hpp"
#include "host/model/display.hpp"
#include "host/model/profile.hpp"

namespace kitrig::test {

using Bytes = std::vector<std::uint8_t>;

// The D5's monitor RAM, written out here so that the tests do not follow a slip in the source.
namespace d5 {
constexpr std::uint16_t mnptr = 0xE419;
constexpr std::uint16_t last_key = 0xE41B;
constexpr std::uint16_t key_waiting = 0xE41C;
constexpr std::uint16_t disbuf = 0xE41D;
constexpr std::uint16_t rolpas = 0xE423;
constexpr std::uint16_t offset_address = 0xE42A;
constexpr std::uint16_t hexbuf = 0xE42C;
constexpr std::uint16_t user_sp = 0xE42F;
constexpr std::uint16_t user_cc = 0xE431;
constexpr std::uint16_t user_b = 0xE432;
constexpr std::uint16_t user_a = 0xE433;
constexpr std::uint16_t user_x = 0xE434;
constexpr std::uint16_t user_pc = 0xE436;
constexpr std::uint16_t stepping = 0xE438;
constexpr std::uint16_t after_step = 0xE439;
constexpr std::uint16_t running = 0xE43B;
constexpr std::uint16_t user_irq = 0xE43C;
constexpr std::uint16_t fncfl = 0xE43E;
constexpr std::uint16_t fncpnt = 0xE43F;
constexpr std::uint16_t shown_register = 0xE441;
constexpr std::uint16_t break_current = 0xE442;
constexpr std::uint16_t break_count = 0xE444;
constexpr std::uint16_t break_table = 0xE445;
constexpr std::uint16_t tape_byte = 0xE459;
constexpr std::uint16_t tape_sum = 0xE45E;
constexpr std::uint16_t tape_first = 0xE460;
constexpr std::uint16_t tape_last = 0xE462;
}  // namespace d5

struct KitRegisters {
    std::uint8_t a = 0xA1;
    std::uint8_t b = 0xB2;
    std::uint16_t x = 0xC3D4;
    std::uint8_t cc = 0xC0;
};

// An emulated D5 with our monitor, at its prompt. Spare contacts ground three more pins.
class Kit {
public:
    static constexpr emu::Contact tape_input = emu::first_spare_contact;
    static constexpr emu::Contact nmi_button = tape_input + 1;
    static constexpr emu::Contact user_ca1_button = tape_input + 2;
    static constexpr std::uint16_t caller = 0xE3F0;

    explicit Kit(const emu::BoardOptions& options = {});

    // Types keys as `kitrig keys` does. Returns the text on show after the last.
    std::string type(const std::string& keys);
    void press(emu::Contact contact, emu::Cycle hold, emu::Cycle gap);
    emu::Contact contact(const std::string& key) const;
    void run(emu::Cycle cycles);
    void run_to(std::uint16_t pc);

    Display display() const;  // in the frame that has just ended
    std::string text() const { return glyph_text(display()); }

    void poke(std::uint16_t address, const Bytes& bytes);
    void poke_word(std::uint16_t address, std::uint16_t word);
    Bytes peek(std::uint16_t address, std::size_t count) const;
    std::uint8_t byte(std::uint16_t address) const { return board.peek(address); }
    std::uint16_t word(std::uint16_t address) const;

    // Launches a program that calls the routine, and runs up to the routine's first instruction.
    void enter(std::uint16_t routine, KitRegisters registers = {});
    // Runs until the routine returns, and gives what it left. The program then stops on an SWI.
    KitRegisters finish();
    KitRegisters call(std::uint16_t routine, KitRegisters registers = {});

    emu::Board board;
    KeyTiming timing;
    std::vector<emu::Edge> edges;
};

}  // namespace kitrig::test
