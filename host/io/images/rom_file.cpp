#include "host/io/images/rom_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>

#include "host/base/errors.hpp"
#include "host/io/images/assembly_file.hpp"

namespace kitrig::images {
namespace {

constexpr std::uint16_t reset_vector_address = 0xFFFE;

using RomContents = std::map<std::uint32_t, std::uint8_t>;  // by offset in the PROM

std::optional<std::uint32_t> monitor_offset(const Profile& profile, std::uint16_t address) {
    const emu::Region* region = profile.find_region(emu::Device::monitor);
    return region != nullptr ? region->offset_of(address) : std::nullopt;
}

class RomPlacer {
public:
    RomPlacer(const ImageFile& source, const Profile& profile, const std::string& file)
        : source_(source), profile_(profile), file_(file), size_(profile.monitor_rom.size) {}

    PlacedRom place() const {
        if (source_.image.bytes.empty()) {
            throw InputError(file_, "holds no data");
        }
        if (is_raw()) {
            check_raw_size();
        } else if (const auto contents = at_own_addresses()) {
            return finish(*contents, "at the PROM's own addresses, " + extent(), true);
        }
        if (end() <= size_) {
            const RomContents contents(source_.image.bytes.begin(), source_.image.bytes.end());
            return finish(contents, is_raw() ? "the whole file" : "counted from 0, " + extent(),
                          contents.size() == size_);
        }
        return from_larger_chip();
    }

private:
    bool is_raw() const { return source_.format == ImageFormat::binary; }
    std::uint32_t first() const { return source_.image.bytes.begin()->first; }
    std::uint32_t end() const { return source_.image.bytes.rbegin()->first + 1U; }
    std::string extent() const { return fmt::format("{:04X}-{:04X}", first(), end() - 1); }

    std::string the_prom() const {
        const unsigned start = profile_.monitor_rom.first;
        return fmt::format("the PROM of {} holds {} bytes, at {:04X}-{:04X}", profile_.name, size_,
                           start, start + size_ - 1);
    }

    void check_raw_size() const {
        if (end() != size_ && (end() < size_ || !std::has_single_bit(end()))) {
            throw InputError(file_,
                             fmt::format("is too {}: it has {} bytes, but {}",
                                         end() < size_ ? "small" : "large", end(), the_prom()));
        }
    }

    // Mirrors count: code may be assembled for one and the vectors for another.
    std::optional<RomContents> at_own_addresses() const {
        RomContents contents;
        for (const auto& [address, byte] : source_.image.bytes) {
            const auto offset = monitor_offset(profile_, address);
            if (!offset || contents.emplace(*offset, byte).first->second != byte) {
                return std::nullopt;
            }
        }
        return contents;
    }

    // The PROM-sized parts of the image that are not blank, by their first address.
    std::map<std::uint32_t, RomContents> used_banks() const {
        std::map<std::uint32_t, RomContents> banks;
        for (const auto& [address, byte] : source_.image.bytes) {
            banks[address - address % size_][address % size_] = byte;
        }
        std::erase_if(banks, [](const auto& bank) {
            const std::uint8_t fill = bank.second.begin()->second;
            return (fill == 0xFF || fill == 0) &&
                   std::ranges::all_of(bank.second,
                                       [&](const auto& cell) { return cell.second == fill; });
        });
        return banks;
    }

    PlacedRom from_larger_chip() const {
        const auto banks = used_banks();
        if (banks.empty()) {
            throw InputError(file_, "is blank, and " + the_prom());
        }
        const std::uint32_t top = banks.rbegin()->first;
        const RomContents& contents = banks.rbegin()->second;
        const bool is_at_top = top + size_ == std::bit_ceil(end());
        const bool is_at_home = monitor_offset(profile_, static_cast<std::uint16_t>(top)) == 0U;
        for (const auto& [start, bank] : banks) {
            if (bank != contents) {
                refuse_extra_data(start + bank.begin()->first, top);
            }
        }
        if (!is_at_top && !is_at_home) {
            throw InputError(file_, fmt::format("data at {:04X}-{:04X} is out of range: it is not "
                                                "at the top of the image, and {}",
                                                banks.begin()->first + contents.begin()->first,
                                                top + contents.rbegin()->first, the_prom()));
        }
        if (banks.size() > 1) {
            return finish(contents, fmt::format("repeated {} times in {}", banks.size(), extent()),
                          false);
        }
        return finish(contents,
                      fmt::format("{:04X}-{:04X}, {} of a larger blank chip", top, top + size_ - 1,
                                  is_at_top ? "at the top" : "in the PROM's part"),
                      false);
    }

    [[noreturn]] void refuse_extra_data(std::uint32_t address, std::uint32_t top) const {
        if (!is_raw() && !monitor_offset(profile_, static_cast<std::uint16_t>(address))) {
            throw InputError(file_,
                             fmt::format("data in {} is out of range: {}", extent(), the_prom()));
        }
        throw InputError(file_, fmt::format("is too large and ambiguous: it has different data at "
                                            "{:04X} and at {:04X}, but {}",
                                            address, top + address % size_, the_prom()));
    }

    // A bad reset vector means a broken PROM where the placement is certain, and otherwise a wrong
    // guess.
    PlacedRom finish(const RomContents& contents, std::string placement, bool is_certain) const {
        PlacedRom rom{std::vector<std::uint8_t>(size_, 0xFF), std::move(placement),
                      source_.warnings};
        for (const auto& [offset, byte] : contents) {
            rom.bytes[offset] = byte;
        }
        if (contents.size() < size_) {
            rom.placement += fmt::format("; {} bytes not given are FF", size_ - contents.size());
        }
        const auto reset = rom_word(rom.bytes, profile_, reset_vector_address);
        const auto offset = monitor_offset(profile_, reset_vector_address);
        if (!reset || !offset) {
            return rom;
        }
        if (!contents.contains(*offset) || !contents.contains(*offset + 1)) {
            throw InputError(file_, fmt::format("has no reset vector: its data is at {}, and {}. "
                                                "Is it a program, or cut short?",
                                                extent(), the_prom()));
        }
        if (*reset >= reset_vector_address || !monitor_offset(profile_, *reset)) {
            const std::string cause =
                fmt::format("the reset vector, {:04X}, does not point at code in the PROM of {}",
                            *reset, profile_.name);
            if (!is_certain) {
                throw InputError(file_,
                                 fmt::format("the placement is ambiguous: read as \"{}\", {}",
                                             rom.placement, cause));
            }
            rom.warnings.push_back(file_ + ": " + cause +
                                   "; is it damaged, or for another --board?");
        }
        return rom;
    }

    const ImageFile& source_;
    const Profile& profile_;
    const std::string& file_;
    std::uint32_t size_;
};

}  // namespace

PlacedRom place_rom(const ImageFile& source, const Profile& profile, const std::string& file) {
    return RomPlacer(source, profile, file).place();
}

std::vector<std::uint8_t> load_rom(const std::string& path, const Profile& profile) {
    PlacedRom rom =
        place_rom(is_assembly_path(path)
                      ? ImageFile{ImageFormat::s_records, assemble_file(path, profile.cpu).image}
                      : read_image_file(path),
                  profile, path);
    log_warnings(rom.warnings);
    return std::move(rom.bytes);
}

std::optional<std::uint16_t> rom_word(std::span<const std::uint8_t> rom, const Profile& profile,
                                      std::uint16_t address) {
    const auto high = monitor_offset(profile, address);
    const auto low = monitor_offset(profile, address + 1);
    if (!high || !low) {
        return std::nullopt;
    }
    return static_cast<std::uint16_t>(rom[*high] << 8 | rom[*low]);
}

}  // namespace kitrig::images
