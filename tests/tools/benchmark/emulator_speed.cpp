#include <fmt/core.h>

#include <ctime>
#include <vector>

#include "emu/board/board.hpp"
#include "tests/tools/benchmark/figures.hpp"

namespace kitrig::benchmark {
namespace {

using namespace kitrig::emu;

enum class Keys { none, typed };

struct Workload {
    const char* name;
    bool skips_loops;
    Keys keys;
    double call_seconds;  // of board time in each run_until()
};

double processor_seconds() {
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

double cycles_a_second(const Profile& profile, Board board, const Workload& workload) {
    constexpr double measured_seconds = 0.3;
    constexpr Cycle cycles_between_looks_at_the_clock = 20'000'000;
    const Contacts key = contact_bit(profile.keys.front().contact);
    const auto call = static_cast<Cycle>(workload.call_seconds * profile.clock_hz);
    std::vector<Edge> edges;
    board.run_until(static_cast<Cycle>(profile.clock_hz), edges);
    const Cycle first = board.now();
    Cycle next_press = first;
    const double start = processor_seconds();
    while (processor_seconds() - start < measured_seconds) {
        for (const Cycle end = board.now() + cycles_between_looks_at_the_clock;
             board.now() < end;) {
            while (workload.keys == Keys::typed && next_press < board.now() + 2 * call) {
                board.set_contacts(next_press, key);
                board.set_contacts(next_press + profile.key_timing.hold, 0);
                next_press += profile.key_timing.hold + profile.key_timing.gap;
            }
            edges.clear();
            board.run_until(board.now() + call, edges);
        }
    }
    return static_cast<double>(board.now() - first) / (processor_seconds() - start);
}

}  // namespace

// In cycles a second of processor time.
void print_emulator_speed(const Reference& reference) {
    for (const Workload& workload :
         {Workload{"every_cycle", false, Keys::none, 1}, Workload{"prompt", true, Keys::none, 1},
          Workload{"prompt_in_short_calls", true, Keys::none, 0.01},
          Workload{"typing", true, Keys::typed, 1}}) {
        const Board board(reference.profile, reference.rom, {.skip_loops = workload.skips_loops});
        fmt::print("{} {:.0f}\n", workload.name,
                   cycles_a_second(*reference.profile, board, workload));
    }
}

}  // namespace kitrig::benchmark
