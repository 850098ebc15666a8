#include "host/campaign/acceptance/position_assigner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/base/text.hpp"
#include "host/base/words.hpp"

namespace kitrig::acceptance {

PositionAssigner::PositionAssigner(const std::vector<TestPosition>& positions, const Roster& roster,
                                   Console& console, bool makes_boards)
    : positions_(positions), roster_(roster), console_(console), makes_boards_(makes_boards) {
    const std::string reason = reason_to_ask();
    asks_ = !reason.empty();
    if (asks_ && !console.can_ask()) {
        throw InputError(reason +
                         ". Run kitrig on a terminal, where it asks; or give one board a probe, "
                         "with --serial SERIAL@PROBE or the roster's column \"probe\"");
    }
}

const TestPosition* PositionAssigner::position_of(const RosterEntry& entry) const {
    // A roster's probes are real ones, so a run on made-up boards leaves them aside.
    if (entry.probe.empty() || makes_boards_) {
        return positions_.size() == 1 ? &positions_.front() : nullptr;
    }
    const std::string wanted = to_upper(entry.probe);
    std::vector<std::string> names;
    for (const TestPosition& position : positions_) {
        if (wanted == to_upper(position.name) || wanted == "USB:" + to_upper(position.name) ||
            entry.probe == position.port || entry.probe == "serial:" + position.port) {
            return &position;
        }
        names.push_back(position.name);
    }
    throw InputError(
        entry.place,
        fmt::format("the probe {} is not in this run{}; its probes are {}", in_quotes(entry.probe),
                    did_you_mean(entry.probe, names), fmt::join(names, ", ")));
}

// Boards that are already judged count too: after a resume, one may still be on its probe.
std::string PositionAssigner::reason_to_ask() const {
    if (roster_.entries().empty()) {
        return "no board's serial was given";
    }
    std::string reason;
    std::set<const TestPosition*> taken;
    for (const RosterEntry& entry : roster_.entries()) {
        const TestPosition* position = position_of(entry);
        const bool is_plain = position != nullptr && taken.insert(position).second;
        if (!is_plain && !makes_boards_ && reason.empty()) {
            reason =
                entry.place + ": " + in_quotes(entry.serial) +
                (position == nullptr ? " could be on any of the probes"
                                     : " must be swapped for another board on " + position->name);
        }
    }
    return reason;
}

void PositionAssigner::mark_judged(const std::string& serial) {
    judged_.insert(to_upper(serial));
}

bool PositionAssigner::is_judged(const std::string& serial) const {
    return judged_.contains(to_upper(serial));
}

std::vector<Assignment> PositionAssigner::next_round() {
    return asks_ ? asked_round() : listed_round();
}

std::vector<Assignment> PositionAssigner::listed_round() {
    std::vector<Assignment> round;
    for (const RosterEntry& entry : roster_.entries()) {
        if (round.size() < positions_.size() && !is_judged(entry.serial) &&
            assigned_.insert(&entry).second) {
            round.push_back(
                {makes_boards_ ? &positions_[round.size()] : position_of(entry), entry.serial});
        }
    }
    return round;
}

std::vector<Assignment> PositionAssigner::asked_round() {
    const auto left = std::ranges::count_if(
        roster_.entries(), [this](const RosterEntry& entry) { return !is_judged(entry.serial); });
    if (has_input_ended_ || (left == 0 && !roster_.entries().empty())) {
        return {};
    }
    console_.say(fmt::format(
        "{}Connect the boards, switch them on, and type or scan each one's serial.\n"
        "Enter alone leaves a probe idle; with all of them idle, the run ends.",
        left > 0 ? fmt::format("{} of {} boards to go. ", left, roster_.entries().size()) : ""));
    std::vector<Assignment> round;
    for (const TestPosition& position : positions_) {
        if (const auto serial = ask_for_serial(position, round)) {
            round.push_back({&position, *serial});
        }
    }
    return round;
}

std::optional<std::string> PositionAssigner::ask_for_serial(const TestPosition& position,
                                                            const std::vector<Assignment>& round) {
    std::string to_confirm;
    while (!has_input_ended_) {
        const auto answer = console_.ask("Board on probe " + position.name + ": ");
        has_input_ended_ = !answer;
        const std::string serial(trim(answer.value_or("")));
        if (serial.empty()) {
            break;
        }
        if (const std::string problem = objection(serial, position, round); !problem.empty()) {
            console_.say("Not taken: " + problem + ".");
        } else if (is_judged(serial) && to_upper(serial) != to_confirm) {
            console_.say(serial + " already has a verdict. Give it again to test it again.");
            to_confirm = to_upper(serial);
        } else {
            const RosterEntry* entry = roster_.find(serial);
            return entry != nullptr ? entry->serial : serial;
        }
    }
    return std::nullopt;
}

std::string PositionAssigner::objection(const std::string& serial, const TestPosition& position,
                                        const std::vector<Assignment>& round) const {
    if (std::string problem = serial_problem(serial); !problem.empty()) {
        return problem;
    }
    for (const Assignment& assignment : round) {
        if (to_upper(assignment.serial) == to_upper(serial)) {
            return serial + " is on probe " + assignment.position->name;
        }
    }
    if (roster_.entries().empty()) {
        return "";
    }
    const RosterEntry* entry = roster_.find(serial);
    if (entry == nullptr) {
        return in_quotes(serial) + " is not on the roster" + roster_.suggestion_for(serial);
    }
    const TestPosition* its_own = position_of(*entry);
    return its_own == nullptr || its_own == &position
               ? ""
               : entry->place + " puts " + serial + " on probe " + its_own->name;
}

}  // namespace kitrig::acceptance
