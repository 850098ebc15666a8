#include <doctest/doctest.h>
#include <sys/wait.h>

#include <csignal>
#include <filesystem>

#include "tests/host/device/under_wrapper.hpp"

namespace kitrig {
namespace {

int exit_status_of(const std::string& arguments) {
    const int status = run_wrapper(arguments).wait_status;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

TEST_CASE("with-virtual-probe exits as its command does") {
    CHECK(exit_status_of("-- sh -c 'exit 7'") == 7);
    CHECK(exit_status_of("-- no-such-program") == 127);
    const int status = run_wrapper("-- sh -c 'kill -TERM $$'").wait_status;
    CHECK((WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM));
}

TEST_CASE("with-virtual-probe passes signals on") {
    CHECK(exit_status_of("-- sh -c 'trap \"exit 9\" TERM; kill -TERM $PPID; "
                         "for i in $(seq 200); do sleep 0.05; done'") == 9);
}

TEST_CASE("with-virtual-probe removes its files even if the command is killed") {
    const auto run = run_wrapper("-- sh -c 'printf %s $UMOCKDEV_DIR; kill -KILL $$'");
    CHECK(run.output.find("/umockdev.") != std::string::npos);
    CHECK(run.output.find('\n') == std::string::npos);
    CHECK_FALSE(std::filesystem::exists(run.output));
}

TEST_CASE("with-virtual-probe refuses bad options") {
    for (const char* arguments : {"", "--fault melted -- true", "--fault trace:64@1 -- true",
                                  "--unplug-after soon -- true", "--freeze-after -1 -- true"}) {
        CAPTURE(arguments);
        CHECK(exit_status_of(arguments) == 2);
    }
}

}  // namespace
}  // namespace kitrig
