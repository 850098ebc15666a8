#pragma once

#include "emu/chips/chip.hpp"
#include "emu/chips/closed_keys.hpp"

// A gate has no state: the pins that it pulls low follow from its inputs and the closed keys.

namespace kitrig::emu::inline chips {

// A return line is pulled up, and goes low while a closed key joins it to a selected drive line.
struct KeyMatrix {
    static constexpr int first_return = matrix_drive_lines;

    static const ChipType& type() {
        static const ChipType matrix = ChipType{"key_matrix"}
                                           .with({"drive", PinKind::input}, matrix_drive_lines)
                                           .with({"return", PinKind::output}, matrix_return_lines);
        return matrix;
    }

    Pins pulled_low(Pins levels, const ClosedKeys& keys) const {
        return keys.has_closed_key()
                   ? keys.returns_reaching(is_selected_high ? levels : ~levels) << first_return
                   : 0;
    }

    bool is_selected_high = false;   // through drivers that invert
    bool is_open_collector = false;  // of such drivers: the drive lines cannot fight
};

// Half of a 74153 or a 4539.
struct Multiplexer {
    enum Pin { in0 = 0, select0 = 4, out = 6 };

    static const ChipType& type() {
        static const ChipType multiplexer = ChipType{"mux4"}
                                                .with({"in", PinKind::input}, 4)
                                                .with({"select", PinKind::input}, 2)
                                                .with({"out", PinKind::output});
        return multiplexer;
    }

    Pins pulled_low(Pins levels, const ClosedKeys& /*keys*/) const {
        return pin_if(has_bit(levels, in0 + (levels >> select0 & 3)) == inverts, out);
    }

    bool inverts = false;
};

// An input that is not wired is high.
struct AndGate {
    static constexpr int out = 8;

    static const ChipType& type() {
        static const ChipType gate =
            ChipType{"and"}.with({"in", PinKind::input}, out).with({"out", PinKind::output});
        return gate;
    }

    Pins pulled_low(Pins levels, const ClosedKeys& /*keys*/) const {
        return pin_if(((levels & 0xFF) == 0xFF) == inverts, out);
    }

    bool inverts = false;
};

// A plug that joins each pin of `from` to the same of `to`.
struct Jumpers {
    static constexpr int most = 16;

    static const ChipType& type() {
        static const ChipType plug = ChipType{"plug"}
                                         .with({"from", PinKind::jumper}, most)
                                         .with({"to", PinKind::jumper}, most);
        return plug;
    }

    Pins pulled_low(Pins levels, const ClosedKeys& /*keys*/) const {
        return std::rotl(~levels, most);
    }
};

}  // namespace kitrig::emu::inline chips
