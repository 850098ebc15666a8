#include "emu/circuit/board_spec.hpp"

#include <algorithm>
#include <stdexcept>

#include "emu/base/text.hpp"

namespace kitrig::emu::inline circuit {

std::optional<std::uint32_t> Region::offset_of(std::uint16_t address) const {
    const std::uint32_t decoded = (address & ~ignored_bits) | (range.first & ignored_bits);
    return range.contains(decoded) ? std::optional(decoded - range.first) : std::nullopt;
}

std::vector<std::uint16_t> Region::mirror_starts() const {
    std::vector<std::uint16_t> starts;
    for (unsigned subset = ignored_bits;; subset = (subset - 1) & ignored_bits) {
        starts.push_back(range.first ^ subset);
        if (subset == 0) {
            return starts;
        }
    }
}

const Region* BoardSpec::find_region(Device device) const {
    const auto found = std::ranges::find(regions, device, &Region::device);
    return found == regions.end() ? nullptr : &*found;
}

const Region* BoardSpec::region_at(std::uint16_t address) const {
    const auto found = std::ranges::find_if(
        regions, [&](const Region& region) { return region.offset_of(address).has_value(); });
    return found == regions.end() ? nullptr : &*found;
}

const Key* BoardSpec::find_key(std::string_view name_or_alias) const {
    const auto is_wanted = [&](const std::string& spelling) {
        return equal_ignoring_case(spelling, name_or_alias);
    };
    const auto found = std::ranges::find_if(keys, [&](const Key& key) {
        return is_wanted(key.name) || std::ranges::any_of(key.aliases, is_wanted);
    });
    return found == keys.end() ? nullptr : &*found;
}

const Control* BoardSpec::find_control(std::string_view control_name) const {
    const auto found = std::ranges::find_if(lab.controls, [&](const Control& control) {
        return equal_ignoring_case(control.name, control_name);
    });
    return found == lab.controls.end() ? nullptr : &*found;
}

Contacts BoardSpec::wired_spare_contacts() const {
    Contacts wired = 0;
    for (const Control& control : lab.controls) {
        wired |= control.contacts();
    }
    return wired;
}

std::string BoardSpec::contact_name(Contact contact) const {
    for (const Key& key : keys) {
        if (key.contact == contact) {
            return key.name;
        }
    }
    for (const Control& control : lab.controls) {
        if ((control.contacts() & contact_bit(contact)) != 0) {
            return control.name +
                   (control.width == 1 ? "" : std::to_string(contact - control.first_contact));
        }
    }
    return "contact " + std::to_string(contact);
}

std::size_t BoardSpec::ram_size() const {
    std::size_t size = 0;
    for (const Region& region : regions) {
        size += region.device == Device::ram ? region.range.size : 0;
    }
    return size;
}

std::optional<std::size_t> BoardSpec::ram_offset(std::uint16_t address) const {
    std::size_t start = 0;
    for (const Region& region : regions) {
        if (region.device != Device::ram) {
            continue;
        }
        if (const auto offset = region.offset_of(address)) {
            return start + *offset;
        }
        start += region.range.size;
    }
    return std::nullopt;
}

std::uint16_t BoardSpec::ram_address(std::size_t offset) const {
    for (const Region& region : regions) {
        if (region.device != Device::ram) {
            continue;
        }
        if (offset < region.range.size) {
            return region.range.first + offset;
        }
        offset -= region.range.size;
    }
    throw std::out_of_range("an offset beyond the board's RAM");
}

}  // namespace kitrig::emu::inline circuit
