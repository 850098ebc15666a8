#include <fmt/core.h>

#include "host/base/errors.hpp"
#include "host/cli/check_run.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/transfer_arguments.hpp"
#include "host/io/images/assembly_file.hpp"

namespace kitrig::cli {
namespace {

class LoadCommand : public Command {
public:
    Usage usage() override {
        return {"load", "Load a program into the board's RAM, and verify it",
                "Types a small loader, sends the file through it and reads every byte back. It "
                "presses\n"
                "RESET, and the link overwrites about 280 more bytes of RAM, which the report "
                "names.\n\n"
                "Examples:\n"
                "  kitrig load counter.s19 --run\n"
                "  kitrig load table.bin --address E200",
                rig_.after(
                    {{"Arguments",
                      {{"FILE", &file_, "", "S-records, Intel HEX, assembly source or raw binary"},
                       {"--address", {&address_, hex_address()}, "HEX", "Where a raw binary goes"},
                       {"--run", &runs_, "",
                        "Then run it, from its start address or else its lowest one"},
                       {"--watch",
                        {&watch_, duration()},
                        "TIME",
                        "With --run, go on recording for this long"},
                       scratch_argument(transfer_)}}})};
    }

    ExitStatus run() override {
        CheckRun check_run("load", rig_, {file_});
        const Reference& reference = check_run.reference();
        const Profile& profile = *reference.profile;
        const emu::MemoryImage image = images::read_program(file_, profile.cpu, address_).image;
        keylink::check_loadable(profile, image, file_);
        keylink::check_scratch(profile, transfer_);
        if (watch_ && !runs_) {
            throw InputError("--watch", "it needs --run");
        }
        const ProbeChoice choice = rig_.probe.choose(reference);
        check_run.read_rom(choice, {.link = keylink::with_link_placed(
                                        profile, keylink::addresses_of(image), transfer_)});
        return check_run.run(choice, [&](Probe& probe, const drive::SessionHooks& hooks) {
            drive::Session session(probe, reference, hooks);
            Check& check = check_run.report().checks.emplace_back(
                keylink::load_memory(session, image, transfer_));
            if (runs_ && check.verdict == Verdict::pass) {
                const std::uint16_t start = image.entry();
                keylink::launch_program(session, start);
                check.detail += fmt::format("; launched at {:04X}", start);
                session.wait_until(session.now() + watch_.value_or(Time{0}));
            }
        });
    }

private:
    std::string file_;
    std::optional<std::uint16_t> address_;
    std::optional<Time> watch_;
    bool runs_ = false;
    keylink::TransferOptions transfer_;
    RigArguments rig_;
};

}  // namespace

const CommandMaker make_load_command = make_command<LoadCommand>;

}  // namespace kitrig::cli
