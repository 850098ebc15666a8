#pragma once

#include <string>

#include "host/checks/validation/validation_plan.hpp"
#include "host/model/report.hpp"

namespace kitrig::test {

// Each trial runs on `--probe virtual-fast` with the seed that also makes its PROM or its keys.
struct TrialResult {
    Verdict verdict = Verdict::pass;
    std::string detail;  // with what is needed to repeat it
};

enum class Bench { smooth, rough };

TrialResult try_healthy_prom(const Reference& board, std::uint64_t seed, Bench bench);
TrialResult try_faulty_prom(const Reference& board, std::uint64_t seed, Bench bench);
TrialResult try_keys(const Reference& board, const std::string& keys, std::uint64_t seed,
                     Bench bench);
TrialResult try_key_session(const Reference& board, std::uint64_t seed, Bench bench);
TrialResult try_validate(const validation::ValidationPlan& plan, std::uint64_t seed, Bench bench);

}  // namespace kitrig::test
