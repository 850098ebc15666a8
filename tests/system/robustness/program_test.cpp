#include <doctest/doctest.h>
#include <fmt/core.h>

#include <random>

#include "tests/support/contains.hpp"
#include "tests/support/scratch_folder.hpp"
#include "tests/system/robustness/terminal_run.hpp"

namespace kitrig::test {
namespace {

// The real program, writing a report.
class ReportingRun : private ScratchFolder, public TerminalRun {
public:
    explicit ReportingRun(const std::string& command)
        : TerminalRun(command + " --json " + path("report.json")) {}

    std::string report() const { return file_content(path("report.json")); }

    void check_outcome(int status, const std::string& cause) {
        const int found = finish();
        INFO(screen());
        CHECK(found == status);
        CHECK(screen() == Containing{cause});
        CHECK(report().find(status == 1 ? R"("verdict": "fail")" : R"("verdict": "error")") ==
              report().find(R"("verdict")"));
        CHECK(report() == Containing{cause});
    }
};

TEST_CASE("Ctrl-C gives no verdict on a healthy board, and keeps the parts that are done") {
    // The progress bar is this long once the fast link has started.
    const char* const on_fast_link = "[###############";
    for (const char* moment : {"%  monitor and key", "%  typing the loader", on_fast_link}) {
        ReportingRun run("kitrig validate --board d5 --probe virtual");
        REQUIRE(run.await(moment));
        run.press_ctrl_c();
        run.check_outcome(3, "interrupted");
        CHECK(run.report() == Containing{"scan timing"});
    }
}

TEST_CASE("Ctrl-C keeps a failure that was found before it, and only such a one") {
    ReportingRun found("kitrig validate --board d5 --probe virtual --fault trace:64");
    REQUIRE(found.await("%  typing the loader"));
    found.press_ctrl_c();
    found.check_outcome(1, "interrupted");

    ReportingRun not_yet("kitrig validate --board d5 --probe virtual --fault ram:E323.4=1");
    REQUIRE(not_yet.await("%  monitor and key"));
    not_yet.press_ctrl_c();
    not_yet.check_outcome(3, "interrupted");
}

TEST_CASE("Ctrl-C while typing through either transport gives no verdict") {
    for (const std::string probe : {"usb", "serial"}) {
        ReportingRun run("with-virtual-probe -- kitrig keys RESET 0123456789 +60s --probe " +
                         probe);
        REQUIRE(run.await("\n1\t"));
        run.press_ctrl_c();
        run.check_outcome(3, "interrupted");
    }
}

TEST_CASE("an unplug at a random moment gives no verdict through either transport") {
    std::mt19937 random(1);
    for (const char* probe : {"usb", "serial"}) {
        for (const char* fault : {"", "--fault ram:E323.4=1"}) {
            ReportingRun run(fmt::format(
                "with-virtual-probe {} --unplug-after 0.{} -- kitrig validate --probe {}", fault,
                100 + random() % 900, probe));
            run.check_outcome(3, "lost the probe");
        }
    }
}

}  // namespace
}  // namespace kitrig::test
