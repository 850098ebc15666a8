#include "host/model/slots.hpp"

#include <algorithm>
#include <vector>

namespace kitrig::inline model {

// Slots fill most of a scan, so with the levels sorted by length, the one that is on half way
// through is a slot. A third of that lies between a monitor's shortest digit and its longest ghost.
Time shortest_scan_slot(std::span<const Level> levels) {
    std::vector<Time> lengths;
    Time rest{0};
    for (const Level& level : levels) {
        lengths.push_back(level.length());
        rest += level.length() / 2;
    }
    std::sort(lengths.begin(), lengths.end());
    Time typical{0};
    for (auto length = lengths.begin(); length != lengths.end() && rest > Time{0}; ++length) {
        typical = *length;
        rest -= typical;
    }
    return typical / 3;
}

SlotStream::SlotStream(const emu::BoardSpec& board, double shortest_cycles)
    : decode_(board.display), states_(from_seconds(shortest_cycles / board.clock_hz)) {}

}  // namespace kitrig::inline model
