#include "host/sim/simulated_board.hpp"

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/base/units.hpp"

namespace kitrig::sim {
namespace {

constexpr double largest_clock_error = 0.0049;
constexpr double largest_drift = 50e-6;

double nominal_hertz(const BoardSetup& setup) {
    return setup.profile->clock_hz * emu::clock_factor(setup.faults);
}

// The gap between keys is long enough for a monitor to show every digit.
double start_up_cycles(const BoardSetup& setup) {
    return 2 * static_cast<double>(setup.profile->key_timing.gap);
}

}  // namespace

SimulatedBoard SimulatedBoard::realistic(const BoardSetup& setup) {
    using std::chrono::microseconds;
    BoardRandom crystal(setup.seed, Purpose::clock);
    const double error = crystal.between(-largest_clock_error, largest_clock_error);
    const double drift = crystal.between(-largest_drift, largest_drift);
    const double head_start = start_up_cycles(setup) * crystal.between(1, 1.5);

    BoardRandom relay(setup.seed, Purpose::relay);
    const auto relay_lag = [&](Time slowest, Time allowed) {
        const Time longest = std::min(slowest, allowed);
        return relay.between(longest / 4, longest);
    };
    const emu::ResetTiming& timing = setup.profile->reset_timing;
    const Lags lags{.crosspoint = Time(100),
                    .reset_press = relay_lag(microseconds(1000), timing.press_delay),
                    .reset_release = relay_lag(microseconds(200), timing.release_delay)};

    // All times are on the probe's clock, so a fast crystal there makes the board seem slow.
    const Roughness roughness = setup.rough ? Roughness::from_seed(setup.seed) : Roughness{};
    const double hertz = nominal_hertz(setup) * (1 + error) / (1 + roughness.crystal_error);
    return {setup, setup.seed, BoardClock(hertz, drift, head_start), lags, roughness};
}

SimulatedBoard SimulatedBoard::ideal(const BoardSetup& setup) {
    return {
        setup, std::nullopt, BoardClock(nominal_hertz(setup), 0, start_up_cycles(setup)), {}, {}};
}

SimulatedBoard::SimulatedBoard(const BoardSetup& setup, std::optional<std::uint64_t> power_on_seed,
                               const BoardClock& clock, const Lags& lags,
                               const Roughness& roughness)
    : board_({setup.profile, setup.rom, {power_on_seed, setup.faults, setup.skip_loops, setup.use}},
             clock),
      lags_(lags),
      roughness_(roughness),
      openings_(setup.seed, Purpose::openings),
      harness_(setup.harness) {
    std::vector<emu::Edge> unseen;
    run_until(board_.clock.first_cycle_from(Time{0}) - 2 * longest_overshoot, unseen);
}

void SimulatedBoard::drive_contacts(Time at, emu::Contacts closed) {
    constexpr emu::Contacts reset = emu::contact_bit(emu::reset_contact);
    closed = harness_.reached(closed);
    const emu::Contacts changed = closed ^ driven_;
    driven_ = closed;
    // No two openings are equally late: a capacitor is never left with quite the same charge.
    const auto opening_lag = [&](Time least, Time longest, int spread_percent) {
        return std::max(least,
                        openings_.between(longest - longest * spread_percent / 100, longest));
    };
    if (const emu::Contacts closing = changed & closed & ~reset; closing != 0) {
        add_change(at + lags_.crosspoint, closing, closed);
    }
    if (const emu::Contacts opening = changed & ~closed & ~reset; opening != 0) {
        add_change(at + opening_lag(lags_.crosspoint, roughness_.opening_lag, 50), opening, closed);
    }
    if ((changed & closed & reset) != 0) {
        add_change(at + lags_.reset_press, reset, closed);
    } else if ((changed & reset) != 0) {
        add_change(at + opening_lag(lags_.reset_release, roughness_.reset_lag, 2), reset, closed);
    }
}

void SimulatedBoard::add_change(Time at, emu::Contacts affected, emu::Contacts closed) {
    const emu::Cycle cycle = std::max(board_.clock.first_cycle_from(at), fixed_until_);
    auto place = coming_.end();
    for (; place != coming_.begin() && std::prev(place)->cycle > cycle; --place) {
        // A pulse shorter than the lag of its start never arrives.
        std::prev(place)->affected &= ~affected;
    }
    coming_.insert(place, {cycle, affected, closed});
}

void SimulatedBoard::run_until(emu::Cycle until, std::vector<emu::Edge>& edges) {
    fixed_until_ = std::max(fixed_until_, until + longest_overshoot);
    for (; !coming_.empty() && coming_.front().cycle < fixed_until_; coming_.pop_front()) {
        const Change& change = coming_.front();
        conducting_ = (conducting_ & ~change.affected) | (change.closed & change.affected);
        board_.queue_contacts(change.cycle, conducting_);
    }
    std::size_t edge = edges.size();
    board_.run_until(until, edges);
    for (; edge < edges.size(); ++edge) {
        edges[edge].lines = harness_.sensed(edges[edge].lines);
    }
}

void SimulatedBoard::run_until(emu::Cycle until, SenseWires& wires) {
    run_until(until, edges_);
    for (const emu::Edge& edge : edges_) {
        wires.drive(board_.clock.time_of(edge), edge.lines);
    }
    edges_.clear();
}

void SimulatedBoard::check_contention() const {
    if (const auto cycle = board_.first_contention()) {
        throw RigError("after " + duration_text(board_.clock.start_of(*cycle)) +
                       " the probe's contacts tied a high output of the board to a low one, which "
                       "could harm a real board. Do not hold two keys of one return line together");
    }
}

}  // namespace kitrig::sim
