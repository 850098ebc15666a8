#pragma once

#include <map>
#include <string>
#include <string_view>

#include "emu/base/memory_image.hpp"
#include "host/model/profile.hpp"

namespace kitrig::keylink {

using Symbols = std::map<std::string, int>;

struct BoardProgram {
    emu::MemoryBlock code;
    Symbols symbols;
};

// The source of one of the rig's programs, such as "march".
std::string_view program_source(const std::string& name);

// The loader and the resident link, assembled for one place in a board's RAM.
class LinkCode {
public:
    LinkCode(const Profile& profile, std::uint16_t home);

    // How much RAM they take.
    static std::uint32_t size_on(const Profile& profile);

    emu::AddressRange footprint() const;
    const emu::MemoryBlock& loader() const { return loader_.code; }
    const emu::MemoryBlock& resident() const { return resident_.code; }
    std::uint16_t address_of(const std::string& label) const;

    // A program that may use the board's symbols, `extra`, and SEND, PAUSE, FIRST and AFTER.
    BoardProgram assemble(std::string_view source, std::uint16_t origin, Symbols extra = {}) const;

private:
    emu::CpuType cpu_;
    Symbols symbols_;
    BoardProgram loader_;
    BoardProgram resident_;
};

// The value of port B that reads one crosspoint, and the one that selects no drive line.
std::uint8_t port_b_for(const Profile& profile, emu::Contact contact);
std::uint8_t quiet_port_b(const Profile& profile);
std::uint8_t dark_port_a(const Profile& profile);

// The control register of the system PIA's side to which the pin belongs.
std::uint16_t control_register_of(const Profile& profile, emu::Pin pin);

}  // namespace kitrig::keylink
