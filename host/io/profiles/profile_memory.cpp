#include <fmt/core.h>

#include <bit>

#include "emu/board/address_map.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/io/profiles/profile_sections.hpp"

namespace kitrig::profiles {
namespace {

using emu::Device;

// In the order of Device. The converters are equipment.
YamlNode::Words device_words() {
    return {"ram", "monitor", "empty_socket", "system_pia", "user_pia", "acia"};
}

std::string device_word(Device device) {
    return device_words()[static_cast<std::size_t>(device)];
}

std::uint16_t read_ignored_lines(const YamlNode& node, emu::AddressRange range) {
    YamlNode::Words lines;
    for (int line = 0; line < 16; ++line) {
        lines.push_back(fmt::format("A{}", line));
    }
    const std::size_t lines_used = std::bit_width(range.first ^ (range.first + range.size - 1));
    std::uint16_t bits = 0;
    for (const YamlNode& item : node.items()) {
        const std::size_t line = item.choice(lines);
        if (line < lines_used) {
            item.fail(lines[line] + " cannot be ignored: it changes within the range");
        }
        bits |= 1U << line;
    }
    return bits;
}

void check_register_count(const YamlNode& range, const emu::Region& region) {
    const bool is_pia = region.device == Device::system_pia || region.device == Device::user_pia;
    const unsigned registers = is_pia ? 4 : 2;
    if ((is_pia || region.device == Device::acia) &&
        (region.range.size != registers || region.range.first % registers != 0)) {
        range.fail(fmt::format(
            "{0} takes {1} addresses, from a multiple of {1}; 'ignores' gives it mirrors",
            device_word(region.device), registers));
    }
}

emu::Region read_region(const YamlNode& node) {
    node.allow_only({"device", "range", "ignores", "name", "optional"});
    emu::Region region;
    region.device = static_cast<Device>(node.at("device").choice(device_words()));
    const YamlNode* name = node.find("name");
    region.name = name != nullptr ? name->text() : device_word(region.device);
    region.range = read_address_range(node.at("range"));
    check_register_count(node.at("range"), region);
    if (const YamlNode* ignores = node.find("ignores")) {
        region.ignored_bits = read_ignored_lines(*ignores, region.range);
    }
    if (const YamlNode* optional = node.find("optional")) {
        region.is_optional = optional->boolean();
        if (region.device != Device::acia) {
            optional->fail("only an acia can be optional");
        }
    }
    return region;
}

}  // namespace

void add_region(const YamlNode& node, const emu::Region& region, Profile& profile) {
    const bool may_repeat = region.device == Device::ram || region.device == Device::empty_socket;
    if (!may_repeat && profile.find_region(region.device) != nullptr) {
        node.fail("a board has only one " + device_word(region.device));
    }
    for (const std::uint32_t start : region.mirror_starts()) {
        for (std::uint32_t address = start; address < start + region.range.size; ++address) {
            if (const emu::Region* other = profile.region_at(address)) {
                node.fail(fmt::format("{} overlaps {} at {:04X}", in_quotes(region.name),
                                      in_quotes(other->name), address));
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

void read_memory_map(const YamlNode& memory, Profile& profile) {
    constexpr std::size_t most_regions = 64;
    for (const YamlNode& node : memory.items(1, most_regions)) {
        add_region(node, read_region(node), profile);
    }
    for (const Device needed : {Device::ram, Device::monitor, Device::system_pia}) {
        if (profile.find_region(needed) == nullptr) {
            memory.fail("'memory' has no " + device_word(needed));
        }
    }
    if (profile.ram_size() > emu::Route::most_ram) {
        memory.fail(fmt::format("'memory' has more than {} bytes of RAM", emu::Route::most_ram));
    }
    const emu::Region& monitor = *profile.find_region(Device::monitor);
    if (!monitor.offset_of(0xFFFE) || !monitor.offset_of(0xFFFF)) {
        memory.fail("the monitor, or a mirror of it, must cover the reset vector at FFFE-FFFF");
    }
    profile.monitor_rom = monitor.range;
}

}  // namespace kitrig::profiles
