#include "host/checks/validation/validate.hpp"

#include "host/cli/check_run.hpp"
#include "host/cli/commands/commands.hpp"

namespace kitrig::cli {
namespace {

class ValidateCommand : public Command {
public:
    Usage usage() override {
        return {"validate", "Check a built board against the reference",
                "Tests the clock, display, keys, monitor, PROM, RAM, bus, CPU and chips, and names "
                "the\n"
                "likely fault. It resets the board, overwrites its RAM and drives its spare "
                "ports.\n\n"
                "Examples:\n"
                "  kitrig validate --rom monitor.bin --json board-17.json\n"
                "  kitrig validate --board d5 --rom auto\n"
                "  kitrig validate --probe virtual --fault open:KEY_5",
                rig_.after({})};
    }

    ExitStatus run() override {
        CheckRun check_run("validate", rig_);
        const Reference& reference = check_run.reference();
        const ProbeChoice choice = rig_.probe.choose(reference);
        check_run.read_rom(choice, {RomReading::Need::known});
        const validation::ValidationPlan plan(reference);
        diagnosis::Evidence& evidence = check_run.diagnose_failure(&plan);
        return check_run.run(choice, [&](Probe& probe, const drive::SessionHooks& hooks) {
            evidence.observations = validation::validate(probe, plan, hooks, check_run.report());
        });
    }

private:
    RigArguments rig_;
};

}  // namespace

const CommandMaker make_validate_command = make_command<ValidateCommand>;

}  // namespace kitrig::cli
