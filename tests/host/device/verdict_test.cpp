#include <doctest/doctest.h>
#include <fmt/core.h>
#include <sys/wait.h>

#include <filesystem>

#include "tests/host/device/under_wrapper.hpp"
#include "tests/support/contains.hpp"
#include "tests/support/scratch_folder.hpp"

namespace kitrig {
namespace {

// Runs kitrig through both transports, on a board with our monitor.
void check_verdict(const std::string& bench, const std::string& command, int exit_status,
                   const std::string& verdict) {
    const std::string rom = "hw/boards/enp6809/monitor.asm";
    const auto kitrig = std::filesystem::read_symlink("/proc/self/exe").replace_filename("kitrig");
    for (const char* probe : {"usb", "serial"}) {
        const test::ScratchFolder folder;
        const WrapperRun run = run_wrapper(fmt::format(
            "--board-rom {0} {1} -- timeout 60 '{2}' {3} --rom {0} --probe {4} --json '{5}'", rom,
            bench, kitrig.string(), command, probe, folder.path("report.json")));
        INFO(probe, ": ", run.output);
        CHECK((WIFEXITED(run.wait_status) && WEXITSTATUS(run.wait_status) == exit_status));
        CHECK(test::file_content(folder.path("report.json")) ==
              test::Containing{R"("verdict": ")" + verdict});
    }
}

TEST_CASE("a sound board passes through either transport") {
    check_verdict("", "keys RESET E0", 0, "pass");
}

TEST_CASE("a faulty board fails through either transport") {
    check_verdict("--fault open:KEY_5", "keys RESET 5", 1, "fail");
}

TEST_CASE("an unplug gives no verdict and keeps the partial report") {
    check_verdict("--unplug-after 0.4", "validate", 3, "error");
}

}  // namespace
}  // namespace kitrig
