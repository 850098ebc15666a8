#include "tests/system/generated/trials.hpp"

#include "host/checks/validation/validate.hpp"
#include "host/drive/press_keys.hpp"
#include "host/sim/model_probe.hpp"
#include "tests/system/generated/generated_prom.hpp"
#include "tests/system/generated/key_session.hpp"

namespace kitrig::test {
namespace {

// Long enough for two frames of the slowest generated scan.
const char* const watching_keys = "RESET +0.1s RESET +0.05s";

sim::BoardSetup bench_options(const Reference& board, std::uint64_t seed, Bench bench) {
    sim::BoardSetup options{board.profile, board.rom, {}, seed};
    options.rough = bench == Bench::rough;
    return options;
}

TrialResult press(const Reference& board, const sim::BoardSetup& options, const std::string& keys) {
    sim::ModelProbe probe(options, probe_options_for(*board.profile));
    const Check check = drive::press_keys(probe, board, parse_keys(keys, *board.profile), true, {});
    return {check.verdict, check.detail + " [" + keys + "]"};
}

}  // namespace

TrialResult try_healthy_prom(const Reference& board, std::uint64_t seed, Bench bench) {
    const Reference reference{board.profile, generate_prom(*board.profile, seed).bytes};
    return press(reference, bench_options(reference, seed, bench), watching_keys);
}

TrialResult try_faulty_prom(const Reference& board, std::uint64_t seed, Bench bench) {
    const GeneratedProm prom = generate_prom(*board.profile, seed);
    const Reference reference{board.profile, prom.bytes};
    sim::BoardSetup options = bench_options(reference, seed, bench);
    options.faults.push_back(emu::parse_fault(prom.visible_fault, *board.profile));
    TrialResult result = press(reference, options, watching_keys);
    result.detail += " --fault " + prom.visible_fault;
    return result;
}

TrialResult try_keys(const Reference& board, const std::string& keys, std::uint64_t seed,
                     Bench bench) {
    return press(board, bench_options(board, seed, bench), keys);
}

TrialResult try_key_session(const Reference& board, std::uint64_t seed, Bench bench) {
    return try_keys(board, generate_key_session(board, seed), seed, bench);
}

TrialResult try_validate(const validation::ValidationPlan& plan, std::uint64_t seed, Bench bench) {
    sim::ModelProbe probe(bench_options(plan.reference, seed, bench),
                          probe_options_for(*plan.reference.profile));
    Report report;
    validation::validate(probe, plan, {}, report);
    const Check* const deciding = report.deciding_check();
    return {report.verdict(), deciding != nullptr ? deciding->name + ": " + deciding->detail : ""};
}

}  // namespace kitrig::test
