#include "host/checks/replay/link_run.hpp"

#include <algorithm>
#include <cmath>

#include "host/lockstep/resolution.hpp"

// The reference gets each recorded change of the contacts, and so receives the programs that the
// board received. Every steady level that the board shows must be the reference's next, and every
// level that the reference holds long enough must be shown. The board answers a closure at the next
// round of a polling loop, so times agree only within a slack. To keep that from adding up, each
// level that agrees ties the reference's cycles to the recording's time anew.

namespace kitrig::replay {
namespace {

// A round of the link's polling loop takes 12 cycles, and a wrong guess at a byte moves its first
// nibble by up to 32, through the CRC. The rest is margin.
constexpr emu::Cycle polling_slack = 64;
// A program may branch on a byte that it never sends, as the RAM test does over two instructions.
constexpr emu::Cycle slack_for_unknown_read = 32;
// The error of the measured clock, and its drift over a run, are each below half of this.
constexpr double clock_slack = 2e-3;
constexpr emu::Cycle shortest_step = 8;
// Longer than any program of the link works in silence.
constexpr double longest_silence = 3;

}  // namespace

class LinkRun::CountingOracle final : public emu::UnknownOracle {
public:
    CountingOracle(emu::UnknownOracle& oracle, long& count) : oracle_(oracle), count_(count) {}

    std::uint8_t resolve(const emu::UnknownRead& read) override {
        ++count_;
        return oracle_.resolve(read);
    }

private:
    emu::UnknownOracle& oracle_;
    long& count_;
};

LinkRun::LinkRun(lockstep::Position position, const LinkResolution& resolution)
    : board_(std::move(position.board)),
      resolution_(resolution),
      hertz_(position.hertz),
      anchor_{board_.now(), board_.lines() & resolution.lines},
      anchor_time_(position.time),
      levels_{anchor_},
      contacts_cycle_(board_.now()) {
    // Some bytes hang on answers that lockstep had yet to commit, such as the registers that a
    // key's interrupt stacked. Each keeps its value unless the board sends another.
    board_.mark_all_ram_unknown();
}

bool LinkRun::take(const Exchange& exchange, std::size_t index, int shift,
                   emu::UnknownOracle& oracle) {
    const LinkEvent& event = exchange[index];
    const emu::Cycle due = cycle_at(event.time);
    if (event.kind == LinkEvent::Kind::contacts) {
        contacts_cycle_ = std::max({due + shift, contacts_cycle_, board_.now()});
        board_.set_contacts(contacts_cycle_, event.contacts);
        run_until(contacts_cycle_, oracle);
        return true;
    }
    if (event.kind == LinkEvent::Kind::end) {
        // What the reference shows later than this may still have been on its way.
        run_until(due - slack_at(due), oracle);
        while (levels_.size() > 1 && levels_[1].cycle < due - slack_at(due)) {
            if (!may_be_unseen(levels_[1].cycle)) {
                return false;
            }
            levels_.erase(levels_.begin());
        }
        return may_be_unseen(std::min(board_.now(), due - slack_at(due)));
    }
    // Wherever the level is found, the reference must not yet have passed the next contact change.
    const auto next =
        std::find_if(exchange.begin() + static_cast<long>(index), exchange.end(),
                     [](const LinkEvent& each) { return each.kind != LinkEvent::Kind::level; });
    const emu::Cycle room = cycles_in(next->time - event.time) + earliest_shift();
    return event.lines == anchor_.lines || find_level(event, std::max(room, shortest_step), oracle);
}

bool LinkRun::find_level(const LinkEvent& event, emu::Cycle step, emu::UnknownOracle& oracle) {
    const emu::Cycle due = cycle_at(event.time);
    for (;;) {
        const emu::Edge level = levels_.front();
        const emu::Cycle slack = slack_at(due);
        if (level.lines == event.lines && std::abs(level.cycle - due) <= slack) {
            anchor_ = level;
            anchor_time_ = event.time;
            unknown_reads_ = 0;
            return true;
        }
        if (!may_be_unseen(levels_.size() > 1 ? levels_[1].cycle : board_.now())) {
            return false;
        }
        if (levels_.size() > 1) {
            levels_.erase(levels_.begin());
        } else if (board_.now() > due + slack) {
            expected_ = {std::max(due, std::min(level.cycle, due + slack)), level.lines};
            return false;
        } else {
            run_until(std::min(board_.now() + step, due + slack + 1), oracle);
        }
    }
}

// Whether the board may rightly not have shown the first of `levels_`, which lasted until `now`.
bool LinkRun::may_be_unseen(emu::Cycle now) {
    expected_ = levels_.front();
    return expected_.lines == anchor_.lines || now - expected_.cycle < cycles_in(resolution_.sure);
}

void LinkRun::run_until(emu::Cycle cycle, emu::UnknownOracle& oracle) {
    CountingOracle counting(oracle, unknown_reads_);
    std::vector<emu::Edge> edges;
    board_.run_until(cycle, edges, &counting);
    for (const emu::Edge& edge : edges) {
        if (const emu::Lines lines = edge.lines & resolution_.lines;
            lines != levels_.back().lines) {
            levels_.push_back({edge.cycle, lines});
        }
    }
}

bool LinkRun::goes_on_after(double time) const {
    const emu::Cycle end = cycle_at(time);
    emu::Board board = board_;
    std::vector<emu::Edge> edges = levels_;
    board.run_until(end + cycles_in(longest_silence), edges);
    return edges.back().cycle > end + slack_at(end);
}

int LinkRun::latest_shift() const {
    return cycles_in(resolution_.longest_spike + lockstep::longest_opening_lag);
}

emu::Cycle LinkRun::slack_at(emu::Cycle cycle) const {
    // Without a limit, a loop over an empty address would gain slack faster than time passes.
    const long reads = std::min<long>(unknown_reads_, std::ssize(board_.ram()));
    return polling_slack + latest_shift() + slack_for_unknown_read * reads +
           std::llround(clock_slack * static_cast<double>(cycle - anchor_.cycle));
}

emu::Cycle LinkRun::cycles_in(double seconds) const {
    return std::llround(seconds * hertz_);
}

}  // namespace kitrig::replay
