#pragma once

#include <optional>
#include <set>

#include "host/campaign/acceptance/bench.hpp"
#include "host/campaign/acceptance/console.hpp"
#include "host/campaign/acceptance/roster.hpp"

namespace kitrig::acceptance {

struct Seat {
    const Bench* bench = nullptr;
    std::string serial;
};

// Says which board is on which bench, one round at a time. It never goes by the order of a list:
// either the roster leaves no doubt, or it asks.
class Seating {
public:
    // The arguments must outlive it. Throws InputError if it would have to ask, and cannot. With
    // `makes_boards`, a bench makes up whatever board it is asked for.
    Seating(const std::vector<Bench>& benches, const Roster& roster, Console& console,
            bool makes_boards);

    // The board has passed or failed.
    void mark_judged(const std::string& serial);

    // At most one board a bench; none when the run is over.
    std::vector<Seat> next_round();

private:
    const Bench* bench_of(const RosterEntry& entry) const;
    std::string reason_to_ask() const;
    bool is_judged(const std::string& serial) const;
    std::vector<Seat> listed_round();
    std::vector<Seat> asked_round();
    std::optional<std::string> ask_for_serial(const Bench& bench, const std::vector<Seat>& round);
    std::string objection(const std::string& serial, const Bench& bench,
                          const std::vector<Seat>& round) const;

    const std::vector<Bench>& benches_;
    const Roster& roster_;
    Console& console_;
    bool makes_boards_;
    bool asks_ = false;
    bool has_input_ended_ = false;
    std::set<std::string> judged_;
    std::set<const RosterEntry*> seated_;
};

}  // namespace kitrig::acceptance
