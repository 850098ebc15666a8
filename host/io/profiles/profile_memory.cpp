#include <fmt/core.h>

#include <bit>

#include "emu/board/address_map.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

using emu::Device;

std::uint16_t read_ignored_lines(const YamlNode& chip, emu::AddressRange range) {
    const YamlNode::Words lines = names_in_run("A0-A15");
    const std::size_t lines_used = std::bit_width(range.first ^ (range.first + range.size - 1));
    std::uint16_t bits = 0;
    for (const YamlNode& item : chip.items_at("ignores")) {
        const std::size_t line = item.choice(lines);
        if (line < lines_used) {
            item.fail(lines[line] + " cannot be ignored: it changes within the range");
        }
        bits |= 1U << line;
    }
    return bits;
}

std::string region_text(const emu::Region& region) {
    const std::string& known_as = region.label.empty() ? region.title : region.label;
    const bool is_plain = region.name.empty() || region.name == known_as;
    return in_quotes(known_as) + (is_plain ? "" : " (" + region.name + ")");
}

}  // namespace

void read_window(const YamlNode& chip, emu::Region& region) {
    region.range = read_address_range(chip.at("at"));
    region.ignored_bits = read_ignored_lines(chip, region.range);
}

void add_region(const YamlNode& node, const emu::Region& region, Profile& profile) {
    if (region.device == Device::monitor && profile.find_region(region.device) != nullptr) {
        node.fail("a board has only one rom");
    }
    for (const std::uint32_t start : region.mirror_starts()) {
        for (std::uint32_t address = start; address < start + region.range.size; ++address) {
            if (const emu::Region* other = profile.region_at(address)) {
                node.fail(fmt::format("{} overlaps {} at {:04X}", region_text(region),
                                      region_text(*other), address));
            }
        }
    }
    profile.regions.push_back(region);
}

emu::AddressRange read_address_range(const YamlNode& node) {
    const std::string_view text = node.text();
    const std::size_t dash = text.find('-');
    const auto first = parse_address(text.substr(0, dash));
    const auto last = parse_address(dash == std::string_view::npos ? "" : text.substr(dash + 1));
    if (!first || !last) {
        node.fail(in_quotes(text) + " is not a range of hexadecimal addresses, such as E000-E7FF");
    }
    if (*last < *first) {
        node.fail("the range " + in_quotes(text) + " ends before it starts");
    }
    return {*first, *last - *first + 1U};
}

void check_memory_map(const YamlNode& chips, Profile& profile) {
    if (profile.ram_size() == 0 || profile.find_region(Device::monitor) == nullptr) {
        chips.fail(fmt::format("'chips' has no {}", profile.ram_size() == 0 ? "ram" : "rom"));
    }
    if (profile.ram_size() > emu::Route::most_ram) {
        chips.fail(fmt::format("the board has more than {} bytes of RAM", emu::Route::most_ram));
    }
    const emu::Region& monitor = *profile.find_region(Device::monitor);
    if (!monitor.offset_of(0xFFFE) || !monitor.offset_of(0xFFFF)) {
        chips.fail("the monitor, or a mirror of it, must cover the reset vector at FFFE-FFFF");
    }
    profile.monitor_rom = monitor.range;
}

}  // namespace kitrig::profiles
