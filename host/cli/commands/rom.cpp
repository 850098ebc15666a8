#include <fmt/core.h>

#include "host/base/builtin.hpp"
#include "host/base/checksums.hpp"
#include "host/base/errors.hpp"
#include "host/cli/board_arguments.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/report_files.hpp"
#include "host/io/images/known_roms.hpp"
#include "host/io/images/rom_file.hpp"
#include "host/io/profiles/profile_file.hpp"

namespace kitrig::cli {
namespace {

struct IdentifiedRom {
    images::ImageFormat format;
    Profile profile;
    images::PlacedRom rom;
    std::optional<std::string> known_as;
};

std::optional<IdentifiedRom> find_known_rom(const images::ImageFile& image,
                                            const std::string& path) {
    for (const std::string& board : builtin_boards()) {
        const Profile profile = profiles::load_profile(board);
        images::PlacedRom rom;
        try {
            rom = images::place_rom(image, profile, path);
        } catch (const InputError&) {
            continue;  // it is not for this board
        }
        if (const auto name = images::identify_rom(rom.bytes, board)) {
            return IdentifiedRom{image.format, profile, rom, name};
        }
    }
    return std::nullopt;
}

// With no --board, a PROM that is known brings its own.
IdentifiedRom read_identified_rom(const std::string& path, const BoardArguments& board) {
    const images::ImageFile image = images::read_image_file(path);
    std::optional<IdentifiedRom> found = find_known_rom(image, path);
    if (!found || board.board) {
        const auto profile = board.profile();
        found = IdentifiedRom{image.format, *profile, images::place_rom(image, *profile, path),
                              found ? found->known_as : std::nullopt};
    }
    images::log_warnings(found->rom.warnings);
    return *found;
}

void print_rom_fact(std::string_view label, std::string_view value) {
    fmt::print("{:<11}{}\n", label, value);
}

void print_vectors(const IdentifiedRom& found) {
    using Names = std::vector<const char*>;
    const Names names = found.profile.cpu == emu::CpuType::m6809
                            ? Names{"SWI3", "SWI2", "FIRQ", "IRQ", "SWI", "NMI", "RESET"}
                            : Names{"IRQ", "SWI", "NMI", "RESET"};
    fmt::print("vectors\n");
    auto address = static_cast<std::uint16_t>(0x10000 - 2 * names.size());
    for (const char* name : names) {
        if (const auto target = images::rom_word(found.rom.bytes, found.profile, address)) {
            const emu::Region* region = found.profile.region_at(*target);
            const bool is_in_prom = region != nullptr && region->device == emu::Device::monitor;
            const char* note = is_in_prom ? "" : "  (outside the PROM)";
            fmt::print("  {:<9}{:04X} -> {:04X}{}\n", name, address, *target,
                       *target == 0xFFFF ? "  (blank)" : note);
        }
        address += 2;
    }
}

class RomInfoCommand : public Command {
public:
    Usage usage() override {
        return {"rom info",
                "Print a PROM image's format, placement, checksums and vectors",
                "The checksums are those of the PROM's contents, whatever the file's format.\n\n"
                "Example:\n"
                "  kitrig rom info monitor.s19",
                {{"Arguments", {{"FILE", &path_, "", "Raw binary, S-records or Intel HEX"}}},
                 board_.profile_group()}};
    }

    ExitStatus run() override {
        const IdentifiedRom found = read_identified_rom(path_, board_);
        const emu::AddressRange& range = found.profile.monitor_rom;
        print_rom_fact("file", path_);
        print_rom_fact("format", images::format_name(found.format));
        print_rom_fact("board", found.profile.name);
        print_rom_fact("PROM", fmt::format("{} bytes at {:04X}-{:04X}", range.size, range.first,
                                           range.first + range.size - 1));
        print_rom_fact("placement", found.rom.placement);
        if (found.known_as) {
            print_rom_fact("known as", *found.known_as);
        }
        print_rom_fact("CRC32", crc32_text(found.rom.bytes));
        print_rom_fact("SHA-256", sha256_text(found.rom.bytes));
        print_vectors(found);
        return ExitStatus::pass;
    }

private:
    std::string path_;
    BoardArguments board_;
};

class RomConvertCommand : public Command {
public:
    Usage usage() override {
        return {"rom convert",
                "Write a PROM image in another format",
                "A .bin is exactly the PROM's size. Records carry the addresses that the CPU "
                "sees.\n\n"
                "Example:\n"
                "  kitrig rom convert monitor.s19 monitor.bin",
                {{"Arguments",
                  {{"IN", &input_, "", "Raw binary, S-records or Intel HEX"},
                   {"OUT", &output_, "", "Its ending names the format: .bin, .s19 or .hex"}}},
                 board_.profile_group()}};
    }

    ExitStatus run() override {
        const images::ImageFormat format = images::format_for_ending(output_);
        refuse_if_in_use(output_, {input_}, "is the input too; write to another file");
        const IdentifiedRom found = read_identified_rom(input_, board_);
        emu::MemoryImage image;
        image.add({found.profile.monitor_rom.first, found.rom.bytes});
        images::write_image(output_, image);
        print_rom_fact("read", fmt::format("{}: {}, {}", input_, images::format_name(found.format),
                                           found.rom.placement));
        print_rom_fact(
            "wrote", fmt::format("{}: {}, {} bytes, CRC32 {}", output_, images::format_name(format),
                                 found.rom.bytes.size(), crc32_text(found.rom.bytes)));
        return ExitStatus::pass;
    }

private:
    std::string input_;
    std::string output_;
    BoardArguments board_;
};

}  // namespace

const CommandMaker make_rom_info_command = make_command<RomInfoCommand>;
const CommandMaker make_rom_convert_command = make_command<RomConvertCommand>;

}  // namespace kitrig::cli
