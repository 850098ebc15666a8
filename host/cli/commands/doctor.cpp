#include <fmt/core.h>

#include "host/base/errors.hpp"
#include "host/bench/simulated_transport.hpp"
#include "host/bench/virtual_bench.hpp"
#include "host/checks/doctor/probe_status.hpp"
#include "host/checks/doctor/wiring_report.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/interruption.hpp"
#include "host/cli/probe_arguments.hpp"
#include "host/cli/prom_advice.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/io/reports/terminal.hpp"
#include "probe-firmware/protocol.hpp"

namespace kitrig::cli {
namespace {

class DoctorCommand : public Command {
public:
    Usage usage() override {
        return {"doctor",
                "Check the probe and its wires to the board",
                "Checks permissions, firmware and board power, then presses RESET and single keys "
                "to find\nmissing and swapped wires. It never judges the board: the exit status is "
                "0 if the rig is\nready, and 3 if not.\n\n"
                "Examples:\n"
                "  kitrig doctor --rom monitor.bin\n"
                "  kitrig doctor --rom monitor.bin --probe virtual --miswire swap:DRV0,DRV1",
                {board_.group(), probe_.group(), probe_.virtual_board.group()}};
    }

    ExitStatus run() override {
        Reference reference = board_.first_reference();
        const ProbeChoice choice = probe_.choose(reference);
        if (choice.kind == ProbeChoice::Kind::none) {
            throw InputError("--probe", "none has no wires to check; try --probe virtual");
        }
        catch_interruptions();
        try {
            check_probe(choice);
            if (!has_problem_ && (!board_.reads_rom_from_board() || read_rom(choice, reference))) {
                const doctor::WiringCheck check(reference);
                const doctor::WiringResult result = check.run(*choice.open());
                show(doctor::wiring_report(result, *reference.profile));
            }
        } catch (const RigError& error) {
            show({{"probe", Verdict::error, error.what()}});
        }
        reports::print(
            stdout,
            has_problem_
                ? "\nNot ready. Mend this, and run kitrig doctor again.\n"
                : "\nReady. Next: " + command_for_same_board({"validate"}, board_, probe_) + "\n");
        return has_problem_ ? ExitStatus::no_verdict : ExitStatus::pass;
    }

private:
    void check_probe(const ProbeChoice& choice) {
        if (choice.is_virtual()) {
            show({{"probe", Verdict::pass, "virtual, on a virtual board"}});
            if (choice.kind == ProbeChoice::Kind::virtual_bench) {
                check_status(std::make_unique<bench::SimulatedTransport>(
                    bench::make_virtual_bench(choice.bench), choice.bench.seed));
            }
            return;
        }
        const device::AttachedProbe probe = choice.attached();
        const bool is_virtual = probe.serial.starts_with(protocol::virtual_serial);
        show({{"probe", Verdict::pass,
               "usb:" + probe.serial + (is_virtual ? ", on a virtual board" : "")},
              doctor::judge_permissions(doctor::permissions_for(probe))});
        if (!has_problem_) {
            check_status(choice.open_transport());
        }
    }

    // Returns whether the wires are to be checked. They are the likeliest cause of an unread PROM.
    bool read_rom(const ProbeChoice& choice, Reference& reference) {
        const std::unique_ptr<Probe> probe = choice.open();
        drive::Session session(*probe, reference);
        const diagnosis::BoardProm prom =
            diagnosis::read_board_prom(session, prom_advice({"doctor"}, board_, probe_));
        throw_if_interrupted();
        if (prom.bytes.empty()) {
            show({{"PROM", Verdict::error,
                   "it could not be read, so the wires are checked as if it were the default "
                   "monitor"}});
            return true;
        }
        const Verdict verdict = prom.check.verdict;
        const std::string& detail = prom.check.detail;
        show({verdict == Verdict::fail ? warning("PROM", detail) : Check{"PROM", verdict, detail}});
        reference = images::with_rom(reference, prom.bytes);
        return verdict != Verdict::error;
    }

    void check_status(std::unique_ptr<device::Transport> transport) {
        show(doctor::status_report(doctor::query_probe(std::move(transport)), KITRIG_VERSION));
    }

    // Doctor judges the rig and never the board, so a problem has the verdict `error`.
    void show(const std::vector<Check>& checks) {
        for (const Check& check : checks) {
            const bool is_problem = check.verdict != Verdict::pass;
            const char* grade = is_problem ? "PROBLEM" : check.is_warning ? "note" : "ok";
            reports::print(stdout,
                           fmt::format("{:<8} {:<12} {}\n", grade, check.name, check.detail));
            has_problem_ = has_problem_ || is_problem;
        }
    }

    BoardArguments board_;
    ProbeArguments probe_;
    bool has_problem_ = false;
};

}  // namespace

const CommandMaker make_doctor_command = make_command<DoctorCommand>;

}  // namespace kitrig::cli
