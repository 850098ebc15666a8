#pragma once

#include <memory>
#include <span>
#include <vector>

#include "host/checks/regress/alphabet.hpp"
#include "host/drive/keylink/address_set.hpp"
#include "host/model/display_pattern.hpp"

namespace kitrig::regress {

using Prom = std::vector<std::uint8_t>;

enum class Area : std::uint8_t { other, user_ram, work_ram, prom };

// The 6809's vectors begin here, and the 6800's lie among them.
constexpr bool is_vector(std::uint16_t address) {
    return address >= 0xFFF0;
}

// A board as the search needs it: its keys, and what lies at each address.
class BoardLayout {
public:
    explicit BoardLayout(std::shared_ptr<const Profile> board);

    Area area(std::uint16_t address) const { return places_[address].area; }
    // In the PROM or in Board::ram(), so that mirrors agree.
    std::uint16_t offset(std::uint16_t address) const { return places_[address].offset; }

    const std::shared_ptr<const Profile> profile;
    Alphabet alphabet;
    MemoryDisplay memory_display;
    std::vector<emu::AddressRange> user_ram;  // as offsets
    bool knows_work_ram = false;

private:
    struct Place {
        Area area = Area::other;
        std::uint16_t offset = 0;
    };
    std::vector<Place> places_;
};

// Changed bytes that lie close together, as offsets in the PROM.
using Hunk = emu::AddressRange;

std::vector<Hunk> find_hunks(const Prom& first, const Prom& second);

// `base` with these hunks of `source`.
Prom patched(Prom base, const Prom& source, std::span<const Hunk> hunks);

// "F954, FA00-FA07"
std::string addresses_text(std::vector<Hunk> hunks, const Profile& profile);

}  // namespace kitrig::regress
