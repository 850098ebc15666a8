#include "host/checks/regress/board_layout.hpp"

#include <algorithm>

namespace kitrig::regress {

BoardLayout::BoardLayout(std::shared_ptr<const Profile> board)
    : profile(std::move(board)),
      alphabet(*profile),
      memory_display(profile->display.digit_lines.size()),
      places_(0x10000) {
    std::vector<bool> is_work_ram(profile->ram_size());
    for (const emu::AddressRange& range : profile->monitor.value_or(MonitorKeys{}).work_ram) {
        for (std::uint32_t address = range.first; range.contains(address); ++address) {
            if (const auto offset = profile->ram_offset(address)) {
                is_work_ram[*offset] = true;
                knows_work_ram = true;
            }
        }
    }
    const emu::Region& prom = *profile->find_region(emu::Device::monitor);
    for (std::size_t address = 0; address < places_.size(); ++address) {
        if (const auto in_prom = prom.offset_of(address)) {
            places_[address] = {Area::prom, static_cast<std::uint16_t>(*in_prom)};
        } else if (const auto in_ram = profile->ram_offset(address)) {
            places_[address] = {is_work_ram[*in_ram] ? Area::work_ram : Area::user_ram,
                                static_cast<std::uint16_t>(*in_ram)};
        }
    }
    for (std::size_t offset = 0; offset < is_work_ram.size(); ++offset) {
        if (!is_work_ram[offset]) {
            user_ram.push_back({static_cast<std::uint16_t>(offset), 1});
        }
    }
    user_ram = keylink::address_set(user_ram);
}

std::vector<Hunk> find_hunks(const Prom& first, const Prom& second) {
    // An instruction that changes may keep a byte in its middle.
    constexpr std::size_t widest_gap = 1;
    std::vector<Hunk> hunks;
    for (std::size_t offset = 0; offset < first.size(); ++offset) {
        if (first[offset] == second[offset]) {
            continue;
        }
        if (hunks.empty() || offset > hunks.back().first + hunks.back().size + widest_gap) {
            hunks.push_back({static_cast<std::uint16_t>(offset), 0});
        }
        hunks.back().size = offset + 1 - hunks.back().first;
    }
    return hunks;
}

Prom patched(Prom base, const Prom& source, std::span<const Hunk> hunks) {
    for (const Hunk& hunk : hunks) {
        std::copy_n(source.begin() + hunk.first, hunk.size, base.begin() + hunk.first);
    }
    return base;
}

std::string addresses_text(std::vector<Hunk> hunks, const Profile& profile) {
    for (Hunk& hunk : hunks) {
        hunk.first += profile.monitor_rom.first;
    }
    return keylink::ranges_text(hunks);
}

}  // namespace kitrig::regress
