// Runs many generated trials and counts their verdicts. docs/lockstep.md gives the method.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>

#include "host/io/images/reference_files.hpp"
#include "host/io/profiles/profile_file.hpp"
#include "tests/system/generated/generated_prom.hpp"
#include "tests/system/generated/key_session.hpp"
#include "tests/system/generated/trials.hpp"

namespace kitrig::test {
namespace {

const char* const usage =
    "usage: campaign proms|faulty-proms|sessions|validates BOARD FIRST_SEED LAST_SEED [ROM] "
    "[--rough]\n"
    "       campaign source|keys BOARD FIRST_SEED LAST_SEED [ROM]    prints PROMs or sessions\n";

using Trial = std::function<TrialResult(std::uint64_t)>;

Trial trial_named(const std::string& kind, const Reference& board, Bench bench) {
    if (kind == "validates") {
        return [plan = std::make_shared<validation::ValidationPlan>(board),
                bench](std::uint64_t seed) { return try_validate(*plan, seed, bench); };
    }
    const std::map<std::string, decltype(&try_key_session)> trials{
        {"proms", try_healthy_prom},
        {"faulty-proms", try_faulty_prom},
        {"sessions", try_key_session}};
    if (!trials.contains(kind)) {
        throw std::invalid_argument("no campaign is called " + kind);
    }
    return [run = trials.at(kind), board, bench](std::uint64_t seed) {
        return run(board, seed, bench);
    };
}

int run_campaign(std::vector<std::string> words) {
    const Bench bench = std::erase(words, "--rough") > 0 ? Bench::rough : Bench::smooth;
    if (words.size() != 4 && words.size() != 5) {
        throw std::invalid_argument("wrong number of arguments");
    }
    const std::string& kind = words[0];
    const Reference board = images::load_reference(
        std::make_shared<const Profile>(profiles::load_profile(words[1])), words[1],
        words.size() == 5 ? std::optional(words[4]) : std::nullopt);
    const std::uint64_t first = std::stoull(words[2]);
    const std::uint64_t last = std::stoull(words[3]);
    if (kind == "source" || kind == "keys") {
        for (std::uint64_t seed = first; seed <= last; ++seed) {
            fmt::print("{}\n", kind == "keys" ? generate_key_session(board, seed)
                                              : generate_prom(*board.profile, seed).source);
        }
        return 0;
    }
    const Trial trial = trial_named(kind, board, bench);
    const Verdict right = kind == "faulty-proms" ? Verdict::fail : Verdict::pass;
    std::map<Verdict, long> counts;
    long wrong = 0;
    for (std::uint64_t seed = first; seed <= last; ++seed) {
        const TrialResult result = trial(seed);
        ++counts[result.verdict];
        if (result.verdict != right) {
            fmt::print("seed {}: {}: {}\n", seed, verdict_name(result.verdict), result.detail);
            std::fflush(stdout);
            // Random keys may well run a program that was never written.
            wrong += kind != "sessions" || result.verdict == Verdict::fail ? 1 : 0;
        }
    }
    fmt::print("{} on {}: {} pass, {} fail, {} no verdict\n", kind, words[1], counts[Verdict::pass],
               counts[Verdict::fail], counts[Verdict::error]);
    return wrong == 0 ? 0 : 1;
}

}  // namespace
}  // namespace kitrig::test

int main(int count, char** arguments) {
    try {
        return kitrig::test::run_campaign({arguments + 1, arguments + count});
    } catch (const std::exception& error) {
        std::fprintf(stderr, "campaign: %s\n%s", error.what(), kitrig::test::usage);
        return 2;
    }
}
