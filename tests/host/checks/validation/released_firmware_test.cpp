#include "host/bench/simulated_transport.hpp"
#include "host/bench/virtual_bench.hpp"
#include "host/device/firmware_probe.hpp"
#include "host/io/images/image_file.hpp"
#include "host/io/images/reference_files.hpp"
#include "tests/host/checks/validation/runs.hpp"
#include "tests/support/outside_data.hpp"

namespace kitrig::test {
namespace {

TEST_CASE("a probe with the released firmware validates both boards") {
    const auto file = outside_data("released/probe-0.1.0.hex");
    if (!file) {
        return;
    }
    const std::vector<std::uint8_t> firmware = images::read_image(*file).blocks().at(0).bytes;
    for (const std::string board : {"enp6809", "d5"}) {
        const validation::ValidationPlan plan(images::load_reference(board));
        const sim::BoardSetup setup = bench_for(plan.reference);
        const auto probe =
            device::connect_probe(std::make_unique<bench::SimulatedTransport>(
                                      bench::make_virtual_bench(setup, firmware), setup.seed),
                                  probe_options_for(*setup.profile));
        Report report;
        validation::validate(*probe, plan, {}, report);
        CHECK_MESSAGE(report.verdict() == Verdict::pass, board, ": ", troubles(report));
    }
}

TEST_CASE("the virtual bench runs the firmware that it is given") {
    const std::vector<std::uint8_t> endless_loop{0xFF, 0xCF};
    CHECK_THROWS(bench::make_virtual_bench(bench_for(images::load_reference("d5")), endless_loop));
}

}  // namespace
}  // namespace kitrig::test
