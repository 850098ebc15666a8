#pragma once

#include <mutex>

#include "host/campaign/acceptance/plan.hpp"
#include "host/campaign/acceptance/position_assigner.hpp"
#include "host/campaign/acceptance/result_store.hpp"

namespace kitrig::acceptance {

// One run of a plan over many boards. The boards of a round are tested at once, each on its own
// thread, and each result is stored as soon as it is known.
class Acceptance {
public:
    // Called once a result is stored, under a lock. It may throw InputError.
    using OnStored = std::function<void(const BoardResult&, std::int64_t number)>;

    // The references must outlive it.
    Acceptance(const Plan& plan, RunRecord record, ResultStore& store, Console& console,
               PositionAssigner& assigner);

    // Takes over the passes and failures of the last batch. Throws InputError.
    void resume();

    // Adds one check a board to `summary`, for those of the roster that were not tested too.
    // Throws InputError only before the first key is pressed.
    void run(const Roster& roster, Report& summary, const OnStored& on_stored = {});

    // Why a result could not be kept, which ends the run after its round; or nothing.
    const std::string& storage_trouble() const { return storage_trouble_; }

private:
    void run_round(const std::vector<Assignment>& round, const OnStored& on_stored);
    void finish(const BoardResult& result, const OnStored& on_stored);
    void note(Check board);

    const Plan& plan_;
    RunRecord record_;
    ResultStore& store_;
    Console& console_;
    PositionAssigner& assigner_;
    std::optional<std::int64_t> batch_;
    std::int64_t run_ = 0;

    std::mutex mutex_;
    std::vector<Check> boards_;  // named by serial
    Time board_time_{0};
    std::string storage_trouble_;
};

}  // namespace kitrig::acceptance
