#include <fmt/core.h>

#include "emu/assembler/disassembler.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/board_arguments.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/report_files.hpp"
#include "host/io/images/assembly_file.hpp"
#include "host/io/images/rom_file.hpp"

namespace kitrig::cli {
namespace {

constexpr const char* in_use = "is already used by this command; write to another file";

void write_text(const std::string& path, std::string_view text) {
    OutputFile file(path);
    file.write(text);
    file.commit();
}

bool lies_in(const emu::MemoryImage& image, emu::AddressRange range) {
    return range.contains(image.bytes.begin()->first) &&
           range.contains(image.bytes.rbegin()->first);
}

class AssembleCommand : public Command {
public:
    Usage usage() override {
        return {
            "asm",
            "Assemble Motorola source for the board's CPU",
            "A .bin of code in the monitor's PROM is exactly the PROM's size. Any other runs from\n"
            "the lowest address to the highest.\n\n"
            "Example:\n"
            "  kitrig asm counter.asm -o counter.s19 --listing counter.lst --board d5",
            {{"Arguments",
              {{"SOURCE", &source_, "", "The source"},
               {"-o,--output", &output_, "FILE", "Its ending names the format: .bin, .s19 or .hex"},
               {"-l,--listing", &listing_, "FILE", "Also write a listing"}}},
             board_.profile_group()}};
    }

    ExitStatus run() override {
        const images::ImageFormat format = images::format_for_ending(output_);
        refuse_if_in_use(output_, {source_}, in_use);
        if (listing_) {
            refuse_if_in_use(*listing_, {source_, output_}, in_use);
        }
        const auto profile = board_.profile();
        emu::Assembly assembly = images::assemble_file(source_, profile->cpu);
        const std::size_t size = assembly.image.bytes.size();
        const emu::AddressRange prom = profile->monitor_rom;
        if (format == images::ImageFormat::binary && lies_in(assembly.image, prom)) {
            assembly.image.bytes.emplace(prom.first, 0xFF);
            assembly.image.bytes.emplace(prom.first + prom.size - 1, 0xFF);
        }
        if (listing_) {
            write_text(*listing_, assembly.listing);
        }
        images::write_image(output_, assembly.image);
        fmt::print("{}: {} bytes within {:04X}-{:04X}\n", output_, size,
                   assembly.image.bytes.begin()->first, assembly.image.bytes.rbegin()->first);
        return ExitStatus::pass;
    }

private:
    std::string source_;
    std::string output_;
    std::optional<std::string> listing_;
    BoardArguments board_;
};

class DisassembleCommand : public Command {
public:
    Usage usage() override {
        return {"disasm",
                "Turn a PROM or a program into source that assembles to the same bytes",
                "Code is found by following the vectors of a PROM, or the start of a program.\n\n"
                "Examples:\n"
                "  kitrig disasm monitor.bin -o monitor.asm\n"
                "  kitrig disasm program.bin --address E000",
                {{"Arguments",
                  {{"FILE", &path_, "", "Raw binary, S-records or Intel HEX"},
                   {"-o,--output", &output_, "FILE", "Where to write (default: standard output)"},
                   {"--address",
                    {&address_, hex_address()},
                    "HEX",
                    "Where a raw binary lies, if it is no PROM"},
                   {"--entry",
                    {&entries_, hex_address()},
                    "HEX",
                    "A further address at which code starts; may be repeated"}}},
                 board_.profile_group()}};
    }

    ExitStatus run() override {
        const auto profile = board_.profile();
        std::vector<std::uint16_t> entries = entries_;
        const emu::MemoryImage image = read(*profile, entries);
        const std::string source = emu::disassemble(profile->cpu, image, entries);
        if (output_) {
            refuse_if_in_use(*output_, {path_}, in_use);
            write_text(*output_, source);
        } else {
            fmt::print("{}", source);
        }
        return ExitStatus::pass;
    }

private:
    emu::MemoryImage read(const Profile& profile, std::vector<std::uint16_t>& entries) const {
        const images::ImageFile file = images::read_image_file(path_);
        const emu::Region* region = profile.region_at(file.image.bytes.begin()->first);
        const bool is_in_prom = region != nullptr && region->device == emu::Device::monitor;
        const bool is_program =
            file.format == images::ImageFormat::binary
                ? address_.has_value()
                : !is_in_prom && file.image.bytes.size() < profile.monitor_rom.size;
        emu::MemoryImage image;
        if (is_program) {
            image = images::read_image(path_, address_.value_or(0));
            entries.push_back(image.entry());
            return image;
        }
        const std::vector<std::uint8_t> rom = images::load_rom(path_, profile);
        image.add({profile.monitor_rom.first, rom});
        const unsigned first_vector = profile.cpu == emu::CpuType::m6809 ? 0xFFF2 : 0xFFF8;
        for (unsigned vector = first_vector; vector < 0x10000; vector += 2) {
            if (const auto target = images::rom_word(rom, profile, vector)) {
                entries.push_back(*target);
            }
        }
        return image;
    }

    std::string path_;
    std::optional<std::string> output_;
    std::optional<std::uint16_t> address_;
    std::vector<std::uint16_t> entries_;
    BoardArguments board_;
};

}  // namespace

const CommandMaker make_asm_command = make_command<AssembleCommand>;
const CommandMaker make_disasm_command = make_command<DisassembleCommand>;

}  // namespace kitrig::cli
