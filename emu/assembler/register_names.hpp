#pragma once

#include <array>
#include <string_view>

namespace kitrig::emu::inline assembler {

// The 6809's registers, each at its number in a postbyte.
constexpr std::array<std::string_view, 4> index_registers{"X", "Y", "U", "S"};
constexpr std::array<std::string_view, 12> transfer_registers{"D", "X", "Y", "U", "S",  "PC",
                                                              "",  "",  "A", "B", "CC", "DP"};

// By bit. Each stack can hold the other's pointer.
constexpr std::array<std::string_view, 8> stacked_registers(std::string_view mnemonic) {
    return {"CC", "A", "B", "DP", "X", "Y", mnemonic.ends_with('S') ? "U" : "S", "PC"};
}

}  // namespace kitrig::emu::inline assembler
