#include "host/campaign/acceptance/acceptance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

#include "host/base/words.hpp"
#include "host/campaign/acceptance/board_run.hpp"

namespace kitrig::acceptance {
namespace {

Check board_summary(const BoardResult& result) {
    const Report& report = result.report;
    Check board{result.serial, report.verdict(), cause_of(report)};
    board.facts = {{"Probe", report.probe}};
    if (!result.firmware_version.empty()) {
        board.facts.push_back({"Firmware version", result.firmware_version});
    }
    if (!report.suspects.empty()) {
        board.detail += " (likeliest fault: " + report.suspects.front().fault_id + ")";
    }
    if (const Check* deciding = report.deciding_check()) {
        board.divergence = deciding->divergence;
        board.measurements = deciding->measurements;
        return board;
    }
    board.detail = "every check of the plan passed";
    // Those with the plan's limits come last, and replace the checks' own.
    for (const Check& check : report.checks) {
        for (const Measurement& made : check.measurements) {
            std::erase_if(board.measurements,
                          [&](const Measurement& each) { return each.name == made.name; });
            board.measurements.push_back(made);
        }
    }
    return board;
}

auto find_board(std::vector<Check>& boards, const std::string& serial) {
    return std::ranges::find(boards, to_upper(serial),
                             [](const Check& board) { return to_upper(board.name); });
}

}  // namespace

Acceptance::Acceptance(const Plan& plan, RunRecord record, ResultStore& store, Console& console,
                       PositionAssigner& assigner)
    : plan_(plan),
      record_(std::move(record)),
      store_(store),
      console_(console),
      assigner_(assigner) {}

void Acceptance::resume() {
    batch_ = store_.batch_to_resume(record_);
    if (!batch_) {
        console_.say("This station has no run of this plan to resume, so a new one starts.");
        return;
    }
    for (const StoredResult& earlier :
         store_.results({.is_virtual = record_.is_virtual, .batch = batch_})) {
        const std::string when = "tested at " + earlier.time + " UTC";
        note({earlier.serial, earlier.verdict,
              earlier.cause.empty() ? when : earlier.cause + " (" + when + ")"});
    }
    const auto judged = std::ranges::count_if(
        boards_, [](const Check& board) { return board.verdict != Verdict::error; });
    console_.say(fmt::format("Resuming; boards that have a verdict: {}.", judged));
}

void Acceptance::run(const Roster& roster, Report& summary, const OnStored& on_stored) {
    run_ = store_.begin_run(record_, batch_);
    while (storage_trouble_.empty() && !console_.wants_to_stop()) {
        const std::vector<Assignment> round = assigner_.next_round();
        if (round.empty() || console_.wants_to_stop()) {
            break;
        }
        run_round(round, on_stored);
    }
    for (const RosterEntry& entry : roster.entries()) {
        const auto board = find_board(boards_, entry.serial);
        if (board == boards_.end()) {
            summary.checks.push_back({entry.serial, Verdict::error, "it was not tested"});
        } else {
            summary.checks.push_back(std::move(*board));
            boards_.erase(board);
        }
    }
    summary.checks.insert(summary.checks.end(), boards_.begin(), boards_.end());
    summary.board_time = board_time_;
}

void Acceptance::run_round(const std::vector<Assignment>& round, const OnStored& on_stored) {
    std::vector<double> progress(round.size());
    const auto show_progress = [&](std::size_t index, double fraction) {
        const std::lock_guard lock(mutex_);
        progress[index] = fraction;
        const auto slowest = std::ranges::min_element(progress);
        if (*slowest < 1) {
            console_.show_progress(round[slowest - progress.begin()].serial, *slowest);
        }
    };
    std::vector<std::jthread> threads;
    for (std::size_t index = 0; index < round.size(); ++index) {
        const Assignment& assignment = round[index];
        threads.emplace_back([&, index, open = assignment.position->reach(assignment.serial)] {
            const Assignment& own = round[index];
            const auto person = console_.operator_for(own.serial + " on " + own.position->name);
            BoardAccess access{open, {}, person.get()};
            access.hooks.on_progress = [&](std::string_view, double fraction) {
                show_progress(index, fraction);
            };
            finish(test_board(plan_, record_, own.serial, own.position->name, access), on_stored);
            show_progress(index, 1);
        });
    }
}

void Acceptance::finish(const BoardResult& result, const OnStored& on_stored) {
    const std::lock_guard lock(mutex_);
    Check board = board_summary(result);
    std::optional<std::int64_t> number;
    try {
        number = store_.add(run_, result);
        if (on_stored) {
            on_stored(result, *number);
        }
    } catch (const std::exception& error) {
        storage_trouble_ = error.what();
    }
    // Only now, so that a result that has been seen is one that is stored.
    console_.say(fmt::format("{:<5}  {}  on {}{}{}", to_upper(verdict_name(board.verdict)),
                             result.serial, result.report.probe,
                             board.verdict == Verdict::pass ? "" : "  " + board.detail,
                             number ? "" : "  NOT STORED: " + storage_trouble_));
    board_time_ += result.report.board_time;
    note(std::move(board));
}

void Acceptance::note(Check board) {
    const bool is_judged = board.verdict != Verdict::error;
    if (is_judged) {
        assigner_.mark_judged(board.name);
    }
    const auto earlier = find_board(boards_, board.name);
    if (earlier == boards_.end()) {
        boards_.push_back(std::move(board));
    } else if (is_judged || earlier->verdict == Verdict::error) {
        *earlier = std::move(board);
    }
}

}  // namespace kitrig::acceptance
