#include <fmt/core.h>

#include "host/base/errors.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/check_run.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/transfer_arguments.hpp"
#include "host/io/images/image_file.hpp"

namespace kitrig::cli {
namespace {

// Only if the image holds all of the PROM.
void describe_dumped_prom(const emu::MemoryImage& image, const Profile& profile, Report& report) {
    const emu::AddressRange range = profile.monitor_rom;
    if (!keylink::without({range}, keylink::addresses_of(image)).empty()) {
        return;
    }
    std::vector<std::uint8_t> rom(range.size);
    for (std::uint32_t offset = 0; offset < range.size; ++offset) {
        rom[offset] = image.bytes.at(range.first + offset);
    }
    diagnosis::describe_prom(rom, "(unknown)", report);
}

class DumpCommand : public Command {
public:
    Usage usage() override {
        return {
            "dump", "Read the board's memory into a file",
            "Types a small loader and reads through it, so the board need not hold the PROM that\n"
            "--rom names. It presses RESET, and the link overwrites about 280 bytes of RAM, which\n"
            "the report names; those within the range are read first, by typing.\n\n"
            "Example:\n"
            "  kitrig dump F800 FFFF -o prom.bin",
            rig_.after(
                {{"Arguments",
                  {{"FROM", {&from_, hex_address()}, "", "The first address, in hexadecimal"},
                   {"TO", {&to_, hex_address()}, "", "The last address"},
                   {"-o,--output", &output_, "FILE",
                    "Its ending names the format: .bin, .s19 or .hex"},
                   scratch_argument(transfer_)}}})};
    }

    ExitStatus run() override {
        if (to_ < from_) {
            throw InputError(
                fmt::format("the range {:04X} to {:04X} ends before it starts", from_, to_));
        }
        CheckRun check_run("dump", rig_);
        const Reference& reference = check_run.reference();
        const Profile& profile = *reference.profile;
        const emu::AddressRange range{from_, to_ - from_ + 1U};
        keylink::check_scratch(profile, transfer_);
        const keylink::TransferOptions options =
            keylink::with_link_placed(profile, {range}, transfer_);
        const images::ImageFormat format = images::format_for_ending(output_);
        OutputFile output(output_);
        emu::MemoryImage image;
        const ProbeChoice choice = rig_.probe.choose(reference);
        Report& report = check_run.report();
        // Until the PROM has been read, all that is known is what it should be.
        diagnosis::describe_prom({}, report);
        check_run.read_rom(choice, {RomReading::Need::any, options, [&](drive::Session& session) {
                                        keylink::save_from_link(session, range, image, options);
                                    }});
        const ExitStatus status =
            check_run.run(choice, [&](Probe& probe, const drive::SessionHooks& hooks) {
                drive::Session session(probe, reference, hooks);
                report.checks.push_back(keylink::dump_memory(session, range, image, options));
                describe_dumped_prom(image, profile, report);
            });
        if (status == ExitStatus::pass) {
            output.write(images::encode_image(image, format));
            output.commit();
        }
        return status;
    }

private:
    std::uint16_t from_ = 0;
    std::uint16_t to_ = 0;
    std::string output_;
    keylink::TransferOptions transfer_;
    RigArguments rig_;
};

}  // namespace

const CommandMaker make_dump_command = make_command<DumpCommand>;

}  // namespace kitrig::cli
