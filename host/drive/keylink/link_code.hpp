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

    bool can_run() const { return can_run_; }  // the board has the ports that it needs
    emu::AddressRange footprint() const;
    const emu::MemoryBlock& loader() const { return loader_.code; }
    const emu::MemoryBlock& resident() const { return resident_.code; }
    std::uint16_t address_of(const std::string& label) const;

    // A program that may use the board's symbols, `extra`, and SEND, PAUSE, FIRST and AFTER.
    BoardProgram assemble(std::string_view source, std::uint16_t origin, Symbols extra = {}) const;

private:
    emu::CpuType cpu_;
    bool can_run_;
    Symbols symbols_;
    BoardProgram loader_;
    BoardProgram resident_;
};

}  // namespace kitrig::keylink
