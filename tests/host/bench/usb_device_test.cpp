#include <unistd.h>

#include <array>
#include <cstdio>

#include "probe-firmware/protocol.hpp"
#include "tests/host/bench/benches.hpp"

namespace kitrig::test {
namespace {

using namespace std::chrono_literals;

template <typename Action>
long bytes_printed_by(const Action& action) {
    std::FILE* file = std::tmpfile();
    std::fflush(nullptr);
    const int output = dup(STDOUT_FILENO);
    const int errors = dup(STDERR_FILENO);
    dup2(fileno(file), STDOUT_FILENO);
    dup2(fileno(file), STDERR_FILENO);
    action();
    std::fflush(nullptr);
    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    close(output);
    close(errors);
    const long size = lseek(fileno(file), 0, SEEK_END);
    std::fclose(file);
    return size;
}

TEST_CASE("the bench gives the firmware's descriptor, and stalls an unknown request") {
    const auto bench = bench::make_virtual_bench(bench_with({}));
    CHECK(!bench->control({0xC0, 0x77, 0, 0, 8}, {}));
    const auto descriptor = bench->control({0x80, 6, 0x0100, 0, 18}, {}).value();
    REQUIRE(descriptor.size() == 18);
    CHECK((descriptor[8] | descriptor[9] << 8) == protocol::usb_vendor_id);
}

TEST_CASE("simavr prints nothing, whatever the host asks") {
    std::size_t moved = 0;
    const auto try_endpoints = [&](bench::SimulatedChip& bench, std::uint8_t first) {
        std::array<std::uint8_t, 64> packet{};
        for (std::uint8_t endpoint = first; endpoint < 16; ++endpoint) {
            moved += bench.read_packet(0x80 | endpoint, packet);
            moved += bench.write_packet(endpoint, packet) ? 1 : 0;
        }
    };
    const auto misuse = [&] {
        read_to(*bench::make_virtual_probe(bench_with(counting_program())), 10ms);

        const auto unconfigured = bench::make_virtual_bench(bench_with({}));
        try_endpoints(*unconfigured, 4);
        unconfigured->control({0xC0, 0x77, 0, 0, 8}, {});
        unconfigured->control({0x00, 9, 0, 0, 0}, {});
        try_endpoints(*unconfigured, 1);

        // Dropping DTR at 1200 baud resets the chip.
        const auto rebooted = bench::make_virtual_bench(bench_with({}));
        rebooted->control({0x21, 0x22, 3, 0, 0}, {});
        rebooted->control({0x21, 0x20, 0, 0, 7}, Code{0xB0, 0x04, 0, 0, 0, 0, 8});
        rebooted->control({0x21, 0x22, 0, 0, 0}, {});
        rebooted->run_for(300ms);
        try_endpoints(*rebooted, 1);
        rebooted->control({0x80, 6, 0x0100, 0, 18}, {});
    };
    CHECK(bytes_printed_by(misuse) == 0);
    CHECK(moved == 0);
}

}  // namespace
}  // namespace kitrig::test
