#include <cstdio>
#include <exception>

#include "host/io/images/reference_files.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/tools/benchmark/figures.hpp"

int main(int argc, char** argv) {
    using namespace kitrig;
    if (argc != 2 && argc != 3) {
        std::fputs(
            "usage: benchmark BOARD [ROM]\nMeasures the emulator and the key rate for "
            "scripts/bench.\n",
            stderr);
        return 2;
    }
    try {
        const Reference reference = images::load_reference(
            std::make_shared<const Profile>(profiles::load_profile(argv[1])), argv[1],
            argc == 3 ? std::optional<std::string>(argv[2]) : std::nullopt);
        benchmark::print_emulator_speed(reference);
        benchmark::print_key_rate(reference);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "benchmark: %s\n", error.what());
        return 2;
    }
}
