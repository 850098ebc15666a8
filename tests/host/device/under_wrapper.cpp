#include "tests/host/device/under_wrapper.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <vector>

#include "host/device/serial_transport.hpp"
#include "host/device/usb_transport.hpp"

namespace kitrig {
namespace {

// Set in the inner run of a test case, to the transport that it is to use.
constexpr const char* inner_run_variable = "KITRIG_TEST_TRANSPORT";

std::filesystem::path this_program() {
    return std::filesystem::read_symlink("/proc/self/exe");
}

void write_counting_rom(const std::filesystem::path& path) {
    std::vector<std::uint8_t> rom{
        0x86, 0x7F, 0xB7, 0xEF, 0xF0,  // PA0-PA6 are outputs
        0x86, 0x04, 0xB7, 0xEF, 0xF1,  // select the port
        0x5C, 0xF7, 0xEF, 0xF0,        // next: INCB, STB to the port
        0x8E, 0x00, 0x40,              // LDX #64
        0x30, 0x1F, 0x26, 0xFC,        // count X down
        0x20, 0xF3,                    // BRA next
    };
    rom.resize(0x7FE, 0xFF);
    rom.insert(rom.end(), {0xF8, 0x00});
    std::ofstream(path, std::ios::binary) << std::string(rom.begin(), rom.end());
}

void rerun_test_case(const std::string& options, const std::string& transport) {
    const WrapperRun run = run_wrapper(fmt::format(
        "{} -- timeout 30 env {}={} '{}' --no-colors --test-case='{}'", options, inner_run_variable,
        transport, this_program().string(), doctest::getContextOptions()->currentTest->m_name));
    INFO("transport ", transport, ":\n", run.output);
    CHECK(run.wait_status == 0);
    CHECK(run.output.find(" 1 passed | 0 failed") != std::string::npos);
}

}  // namespace

WrapperRun run_wrapper(const std::string& arguments) {
    const auto rom =
        std::filesystem::temp_directory_path() / fmt::format("kitrig-counter-{}.bin", getpid());
    write_counting_rom(rom);
    const auto wrapper = this_program().replace_filename("with-virtual-probe");
    const std::string command =
        fmt::format("exec '{}' --rom '{}' {} 2>&1", wrapper.string(), rom.string(), arguments);
    std::FILE* pipe = popen(command.c_str(), "r");
    REQUIRE(pipe != nullptr);
    WrapperRun run;
    std::array<char, 256> line{};
    while (std::fgets(line.data(), line.size(), pipe) != nullptr) {
        run.output += line.data();
    }
    run.wait_status = pclose(pipe);
    std::filesystem::remove(rom);
    return run;
}

void under_wrapper(const std::string& options, const std::function<void()>& body) {
    if (std::getenv(inner_run_variable) != nullptr) {
        body();
    } else {
        rerun_test_case(options, "any");
    }
}

void with_each_transport(const std::string& options,
                         const std::function<void(const OpenTransport& open)>& body) {
    if (const char* transport = std::getenv(inner_run_variable)) {
        body([=] {
            return std::string_view(transport) == "usb" ? device::open_usb("")
                                                        : device::open_serial("");
        });
    } else {
        rerun_test_case(options, "usb");
        rerun_test_case(options, "serial");
    }
}

}  // namespace kitrig
