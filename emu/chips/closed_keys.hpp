#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "emu/base/signals.hpp"

namespace kitrig::emu::inline chips {

// Switches between drive lines and return lines, with no diodes: current also sneaks through
// chains of closed keys. Sets of lines have one bit a line.
class ClosedKeys {
public:
    explicit ClosedKeys(Contacts closed = 0);

    bool has_closed_key() const { return std::bit_cast<std::uint32_t>(joined_) != 0; }

    // The return lines that reach any of these drive lines.
    unsigned returns_reaching(unsigned drive_lines) const {
        unsigned returns = 0;
        for (int line = 0; line < matrix_return_lines; ++line) {
            returns |= ((joined_[line] & drive_lines) != 0 ? 1 : 0) << line;
        }
        return returns;
    }

    bool joins(unsigned some_drive_lines, unsigned other_drive_lines) const {
        return (returns_reaching(some_drive_lines) & returns_reaching(other_drive_lines)) != 0;
    }

private:
    std::array<std::uint8_t, matrix_return_lines> joined_{};  // the drive lines of each return line
};

}  // namespace kitrig::emu::inline chips
