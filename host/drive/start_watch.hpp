#pragma once

#include <optional>

#include "host/drive/session.hpp"

namespace kitrig::drive {

// From the moment that the CPU leaves reset, the longest that a PROM is given to begin its scan.
Time longest_start_up(const Profile& profile);

struct StartUp {
    Time released{0};
    std::optional<Time> started{};  // empty if the lines never changed
    Time deadline{0};               // by when the board should be scanning
    Time last_deadline{0};          // the same if what looked like a start was none
};

// Call it as RESET opens. Waits to see the CPU leave reset, by the first change of the lines that
// is no spike, so that a quick board need not be given all the time that its profile allows.
StartUp watch_start(Session& session, Time patience);

}  // namespace kitrig::drive
