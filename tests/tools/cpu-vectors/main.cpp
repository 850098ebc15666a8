#include <fmt/core.h>

#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "host/base/errors.hpp"
#include "tests/tools/cpu-vectors/comparison.hpp"
#include "tests/tools/cpu-vectors/m6800_subject.hpp"
#include "tests/tools/cpu-vectors/m6809_subject.hpp"

namespace kitrig::test {
namespace {

constexpr const char* usage = "usage: cpu-vectors 6809|6800 FILE";

template <typename Subject>
std::vector<std::string> run_case(const VectorCase& vector) {
    RecordingBus bus;
    bus.pulses = vector.pulses;
    for (const auto& [address, data] : vector.initial.memory) {
        bus.memory[address] = data;
    }
    auto cpu = Subject::make(vector.initial.registers);
    do {
        cpu.step(bus);
    } while (!vector.is_one_instruction && bus.cycles.size() < vector.cycles.size());
    std::vector<std::string> found = differences(vector, bus, Subject::values(cpu));
    if (const auto address = cpu.undefined_opcode_address()) {
        found.push_back(fmt::format("the instruction at {:04X} is undefined", *address));
    }
    return found;
}

// Returns the exit status.
template <typename Subject>
int run_file(const std::string& path) {
    int passed = 0;
    int failed = 0;
    int skipped = 0;
    int skipped_matches = 0;
    for (const VectorCase& vector : read_vector_file(path, Subject::registers)) {
        std::vector<std::string> found = run_case<Subject>(vector);
        if (vector.is_advisory) {
            ++skipped;
            skipped_matches += found.empty() ? 1 : 0;
            found.resize(found.empty() ? 0 : 1);
        } else {
            ++(found.empty() ? passed : failed);
        }
        for (const std::string& difference : found) {
            fmt::print("{}:{}: {}{}: {}\n", path, vector.line,
                       vector.is_advisory ? "(advisory) " : "", vector.name, difference);
        }
    }
    if (skipped == 0) {
        fmt::print("{} passed, {} failed\n", passed, failed);
    } else {
        fmt::print("Advisory cases count as skipped; {} of {} match.\n", skipped_matches, skipped);
        fmt::print("{} passed, {} failed, {} skipped\n", passed, failed, skipped);
    }
    return failed == 0 ? 0 : 1;
}

int run(const std::vector<std::string>& arguments) {
    if (arguments.size() == 1 && (arguments[0] == "--help" || arguments[0] == "-h")) {
        fmt::print("{}\nRuns per-cycle test vectors, one JSON object a line.\n", usage);
        return 0;
    }
    if (arguments.size() == 2 && arguments[0] == "6809") {
        return run_file<M6809Subject>(arguments[1]);
    }
    if (arguments.size() == 2 && (arguments[0] == "6800" || arguments[0] == "6802")) {
        return run_file<M6800Subject>(arguments[1]);
    }
    throw InputError(usage);
}

}  // namespace
}  // namespace kitrig::test

int main(int argc, char** argv) {
    try {
        return kitrig::test::run({argv + 1, argv + argc});
    } catch (const std::exception& error) {
        std::fprintf(stderr, "cpu-vectors: %s\n", error.what());
        return 2;
    }
}
