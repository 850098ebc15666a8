#include "host/campaign/acceptance/seating.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/csv.hpp"
#include "host/base/errors.hpp"
#include "host/base/words.hpp"

namespace kitrig::acceptance {

Seating::Seating(const std::vector<Bench>& benches, const Roster& roster, Console& console,
                 bool makes_boards)
    : benches_(benches), roster_(roster), console_(console), makes_boards_(makes_boards) {
    const std::string reason = reason_to_ask();
    asks_ = !reason.empty();
    if (asks_ && !console.can_ask()) {
        throw InputError(reason +
                         ". Run kitrig on a terminal, where it asks; or give one board a probe, "
                         "with --serial SERIAL@PROBE or the roster's column \"probe\"");
    }
}

const Bench* Seating::bench_of(const RosterEntry& entry) const {
    // A roster's probes are real ones, so a rehearsal on made-up boards leaves them aside.
    if (entry.probe.empty() || makes_boards_) {
        return benches_.size() == 1 ? &benches_.front() : nullptr;
    }
    const std::string wanted = to_upper(entry.probe);
    std::vector<std::string> names;
    for (const Bench& bench : benches_) {
        if (wanted == to_upper(bench.name) || wanted == "USB:" + to_upper(bench.name) ||
            entry.probe == bench.port || entry.probe == "serial:" + bench.port) {
            return &bench;
        }
        names.push_back(bench.name);
    }
    throw InputError(
        entry.place,
        fmt::format("the probe {} is not in this run{}; its probes are {}", in_quotes(entry.probe),
                    did_you_mean(entry.probe, names), fmt::join(names, ", ")));
}

// Boards that are already judged count too: after a resume, one may still be on its probe.
std::string Seating::reason_to_ask() const {
    if (roster_.entries().empty()) {
        return "no board's serial was given";
    }
    std::string reason;
    std::set<const Bench*> taken;
    for (const RosterEntry& entry : roster_.entries()) {
        const Bench* bench = bench_of(entry);
        const bool is_plain = bench != nullptr && taken.insert(bench).second;
        if (!is_plain && !makes_boards_ && reason.empty()) {
            reason = entry.place + ": " + in_quotes(entry.serial) +
                     (bench == nullptr ? " could be on any of the probes"
                                       : " must be swapped for another board on " + bench->name);
        }
    }
    return reason;
}

void Seating::mark_judged(const std::string& serial) {
    judged_.insert(to_upper(serial));
}

bool Seating::is_judged(const std::string& serial) const {
    return judged_.contains(to_upper(serial));
}

std::vector<Seat> Seating::next_round() {
    return asks_ ? asked_round() : listed_round();
}

std::vector<Seat> Seating::listed_round() {
    std::vector<Seat> round;
    for (const RosterEntry& entry : roster_.entries()) {
        if (round.size() < benches_.size() && !is_judged(entry.serial) &&
            seated_.insert(&entry).second) {
            round.push_back(
                {makes_boards_ ? &benches_[round.size()] : bench_of(entry), entry.serial});
        }
    }
    return round;
}

std::vector<Seat> Seating::asked_round() {
    const auto left = std::ranges::count_if(
        roster_.entries(), [this](const RosterEntry& entry) { return !is_judged(entry.serial); });
    if (has_input_ended_ || (left == 0 && !roster_.entries().empty())) {
        return {};
    }
    console_.say(fmt::format(
        "{}Connect the boards, switch them on, and type or scan each one's serial.\n"
        "Enter alone leaves a probe idle; with all of them idle, the run ends.",
        left > 0 ? fmt::format("{} of {} boards to go. ", left, roster_.entries().size()) : ""));
    std::vector<Seat> round;
    for (const Bench& bench : benches_) {
        if (const auto serial = ask_for_serial(bench, round)) {
            round.push_back({&bench, *serial});
        }
    }
    return round;
}

std::optional<std::string> Seating::ask_for_serial(const Bench& bench,
                                                   const std::vector<Seat>& round) {
    std::string to_confirm;
    while (!has_input_ended_) {
        const auto answer = console_.ask("Board on probe " + bench.name + ": ");
        has_input_ended_ = !answer;
        const std::string serial(without_blanks(answer.value_or("")));
        if (serial.empty()) {
            break;
        }
        if (const std::string problem = objection(serial, bench, round); !problem.empty()) {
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

std::string Seating::objection(const std::string& serial, const Bench& bench,
                               const std::vector<Seat>& round) const {
    if (std::string problem = serial_problem(serial); !problem.empty()) {
        return problem;
    }
    for (const Seat& seat : round) {
        if (to_upper(seat.serial) == to_upper(serial)) {
            return serial + " is on probe " + seat.bench->name;
        }
    }
    if (roster_.entries().empty()) {
        return "";
    }
    const RosterEntry* entry = roster_.find(serial);
    if (entry == nullptr) {
        return in_quotes(serial) + " is not on the roster" + roster_.suggestion_for(serial);
    }
    const Bench* its_own = bench_of(*entry);
    return its_own == nullptr || its_own == &bench
               ? ""
               : entry->place + " puts " + serial + " on probe " + its_own->name;
}

}  // namespace kitrig::acceptance
