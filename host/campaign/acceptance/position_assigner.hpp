#pragma once

#include <optional>
#include <set>

#include "host/campaign/acceptance/console.hpp"
#include "host/campaign/acceptance/roster.hpp"
#include "host/campaign/acceptance/test_position.hpp"

namespace kitrig::acceptance {

struct Assignment {
    const TestPosition* position = nullptr;
    std::string serial;
};

// Says which board is at which position, one round at a time. It never goes by the order of a list:
// either the roster leaves no doubt, or it asks.
class PositionAssigner {
public:
    // The arguments must outlive it. Throws InputError if it would have to ask, and cannot. With
    // `makes_boards`, a position makes up whatever board it is asked for.
    PositionAssigner(const std::vector<TestPosition>& positions, const Roster& roster,
                     Console& console, bool makes_boards);

    // The board has passed or failed.
    void mark_judged(const std::string& serial);

    // At most one board a position; none when the run is over.
    std::vector<Assignment> next_round();

private:
    const TestPosition* position_of(const RosterEntry& entry) const;
    std::string reason_to_ask() const;
    bool is_judged(const std::string& serial) const;
    std::vector<Assignment> listed_round();
    std::vector<Assignment> asked_round();
    std::optional<std::string> ask_for_serial(const TestPosition& position,
                                              const std::vector<Assignment>& round);
    std::string objection(const std::string& serial, const TestPosition& position,
                          const std::vector<Assignment>& round) const;

    const std::vector<TestPosition>& positions_;
    const Roster& roster_;
    Console& console_;
    bool makes_boards_;
    bool asks_ = false;
    bool has_input_ended_ = false;
    std::set<std::string> judged_;
    std::set<const RosterEntry*> assigned_;
};

}  // namespace kitrig::acceptance
