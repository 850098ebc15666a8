#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include "emu/board/board.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/support/edited_profile.hpp"

namespace kitrig::test {

using Code = std::vector<std::uint8_t>;

inline Code operator+(Code left, const Code& right) {
    left.insert(left.end(), right.begin(), right.end());
    return left;
}

inline Code extended(std::uint8_t opcode, std::uint16_t address) {
    return {opcode, static_cast<std::uint8_t>(address >> 8), static_cast<std::uint8_t>(address)};
}

// LDA #data, STA address: 7 cycles, of which the last writes.
inline Code store(std::uint16_t address, std::uint8_t data) {
    return Code{0x86, data} + extended(0xB7, address);
}

// LDA from, STA to: 10 cycles, of which the fifth reads.
inline Code copy_byte(std::uint16_t from, std::uint16_t to) {
    return extended(0xB6, from) + extended(0xB7, to);
}

// 21 cycles. `port` is the address of a PIA's data register.
inline Code set_up_port(std::uint16_t port, std::uint8_t direction, std::uint8_t data,
                        std::uint8_t control = 0x04) {
    return store(port, direction) + store(port + 1, control) + store(port, data);
}

struct Setup {
    Code program;  // at the start of the PROM, followed by an endless loop
    std::vector<std::string> faults;
    Edits edits;
    std::optional<std::uint64_t> seed;
};

// The default board, or an edited one, with a small program in its PROM. Every interrupt leads to
// an endless loop at `handler`.
struct TestBoard {
    static constexpr std::uint16_t handler = 0xFF00;

    explicit TestBoard(const Setup& setup) : board(build(setup)) {}

    void run(emu::Cycle cycles, emu::UnknownOracle* oracle = nullptr) {
        board.run_until(board.now() + cycles, edges, oracle);
    }

    emu::Contacts keys(const std::vector<std::string>& names) const {
        emu::Contacts closed = 0;
        for (const std::string& name : names) {
            closed |= emu::contact_bit(board.spec().find_key(name)->contact);
        }
        return closed;
    }

    // The cycle in which the handler's first opcode is fetched, or -1.
    emu::Cycle run_to_handler(emu::Cycle limit = 2000) {
        while (board.now() < limit && board.pc() != handler) {
            run(1);
        }
        return board.pc() == handler ? board.now() : -1;
    }

    static emu::Board build(const Setup& setup) {
        const auto profile =
            std::make_shared<Profile>(profiles::parse_profile(edited_profile(setup.edits), "test"));
        const Code loop{0x20, 0xFE};
        Code rom = setup.program + loop;
        rom.resize(0x800, 0xFF);
        std::copy(loop.begin(), loop.end(), rom.begin() + 0x700);
        for (std::size_t vector = 0x7F0; vector < 0x800; vector += 2) {
            rom[vector] = vector == 0x7FE ? 0xF8 : handler >> 8;
            rom[vector + 1] = 0;
        }
        emu::BoardOptions options{.power_on_seed = setup.seed};
        for (const std::string& id : setup.faults) {
            options.faults.push_back(emu::parse_fault(id, *profile));
        }
        return {profile, rom, options};
    }

    emu::Board board;
    std::vector<emu::Edge> edges;
};

}  // namespace kitrig::test
