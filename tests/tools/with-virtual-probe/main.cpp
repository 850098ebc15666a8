#include <algorithm>
#include <list>

#include "host/base/errors.hpp"
#include "host/bench/virtual_bench.hpp"
#include "host/cli/command_line.hpp"
#include "tests/tools/with-virtual-probe/child.hpp"
#include "tests/tools/with-virtual-probe/options.hpp"

namespace kitrig {
namespace {

constexpr Time idle_sleep = std::chrono::milliseconds(2);

class WrapperCommand final : public cli::Command {
public:
    WrapperCommand(char** argv, std::vector<std::string> command)
        : argv_(argv), command_(std::move(command)) {}

    cli::Usage usage() override {
        return {
            "",
            "Runs the command that follows \"--\" with a virtual bench attached as a USB device\n"
            "and as /dev/ttyACM0, and ends as that command does.",
            "A fault or a delay that ends in @N is only for the bench at /dev/ttyACMN.",
            arguments_.groups()};
    }

    cli::ExitStatus run() override {
        if (command_.empty()) {
            throw InputError("give a command: with-virtual-probe [OPTIONS] -- COMMAND");
        }
        Testbed::ensure_preloaded(argv_);
        exit_like(run_with_benches(arguments_.plans()));
    }

private:
    // Gives the command's wait status.
    int run_with_benches(const std::vector<BenchPlan>& plans) const {
        block_forwarded_signals();
        Testbed testbed;
        std::list<PluggedBench> benches;
        for (const BenchPlan& plan : plans) {
            benches.emplace_back(testbed, static_cast<int>(benches.size()),
                                 bench::make_virtual_bench(plan.bench), plan.mishaps,
                                 arguments_.patience());
        }
        Child child(command_);
        while (true) {
            bool is_busy = false;
            for (PluggedBench& bench : benches) {
                is_busy = bench.step() || is_busy;
            }
            if (const auto status = child.wait_for(is_busy ? Time{0} : idle_sleep)) {
                return *status;
            }
        }
    }

    char** argv_;
    std::vector<std::string> command_;
    WrapperArguments arguments_;
};

}  // namespace
}  // namespace kitrig

int main(int argc, char** argv) {
    using namespace kitrig;
    char** const end = argv + argc;
    char** const dashes = std::find(argv, end, std::string_view("--"));
    cli::CommandLine program{"with-virtual-probe"};
    program.commands.push_back(std::make_unique<WrapperCommand>(
        argv, std::vector<std::string>(dashes == end ? end : dashes + 1, end)));
    return cli::run_program(program, static_cast<int>(dashes - argv), argv);
}
