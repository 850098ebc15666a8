#include "host/sim/bench_board.hpp"

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/base/units.hpp"

namespace kitrig::sim {
namespace {

constexpr double largest_clock_error = 0.0049;
constexpr double largest_drift = 50e-6;

double nominal_hertz(const BenchOptions& options) {
    return options.profile->clock_hz * emu::clock_factor(options.faults);
}

// The gap between keys is long enough for a monitor to show every digit.
double start_up_cycles(const BenchOptions& options) {
    return 2 * static_cast<double>(options.profile->key_timing.gap);
}

}  // namespace

BenchBoard BenchBoard::realistic(const BenchOptions& options) {
    using std::chrono::microseconds;
    Dice crystal(options.seed, Dice::Purpose::clock);
    const double error = crystal.between(-largest_clock_error, largest_clock_error);
    const double drift = crystal.between(-largest_drift, largest_drift);
    const double head_start = start_up_cycles(options) * crystal.between(1, 1.5);

    Dice relay(options.seed, Dice::Purpose::relay);
    const auto relay_lag = [&](Time slowest, Time allowed) {
        const Time longest = std::min(slowest, allowed);
        return relay.between(longest / 4, longest);
    };
    const emu::ResetTiming& timing = options.profile->reset_timing;
    const Lags lags{.crosspoint = Time(100),
                    .reset_press = relay_lag(microseconds(1000), timing.press_delay),
                    .reset_release = relay_lag(microseconds(200), timing.release_delay)};

    // All times are on the probe's clock, so a fast crystal there makes the board seem slow.
    const Roughness roughness = options.rough ? Roughness::from_seed(options.seed) : Roughness{};
    const double hertz = nominal_hertz(options) * (1 + error) / (1 + roughness.crystal_error);
    return {options, options.seed, {hertz, drift, head_start}, lags, roughness};
}

BenchBoard BenchBoard::ideal(const BenchOptions& options) {
    return {options, std::nullopt, {nominal_hertz(options), 0, start_up_cycles(options)}, {}, {}};
}

BenchBoard::BenchBoard(const BenchOptions& options, std::optional<std::uint64_t> power_on_seed,
                       const BoardClock& clock, const Lags& lags, const Roughness& roughness)
    : board_(options.profile, options.rom,
             {power_on_seed, options.faults, options.skip_loops, options.use}),
      clock_(clock),
      lags_(lags),
      roughness_(roughness),
      openings_(options.seed, Dice::Purpose::openings),
      harness_(options.harness) {
    std::vector<emu::Edge> unseen;
    run_until(clock_.first_cycle_from(Time{0}) - 2 * overshoot, unseen);
}

void BenchBoard::drive_contacts(Time at, emu::Contacts closed) {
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

void BenchBoard::add_change(Time at, emu::Contacts affected, emu::Contacts closed) {
    const emu::Cycle cycle = std::max(clock_.first_cycle_from(at), fixed_until_);
    auto place = coming_.end();
    for (; place != coming_.begin() && std::prev(place)->cycle > cycle; --place) {
        // A pulse shorter than the lag of its start never arrives.
        std::prev(place)->affected &= ~affected;
    }
    coming_.insert(place, {cycle, affected, closed});
}

void BenchBoard::run_until(emu::Cycle until, std::vector<emu::Edge>& edges) {
    fixed_until_ = std::max(fixed_until_, until + overshoot);
    for (; !coming_.empty() && coming_.front().cycle < fixed_until_; coming_.pop_front()) {
        const Change& change = coming_.front();
        conducting_ = (conducting_ & ~change.affected) | (change.closed & change.affected);
        board_.set_contacts(change.cycle, conducting_);
    }
    std::size_t edge = edges.size();
    board_.run_until(until, edges);
    for (; edge < edges.size(); ++edge) {
        edges[edge].lines = harness_.sensed(edges[edge].lines);
    }
}

void BenchBoard::check_contention() const {
    if (const auto cycle = board_.first_contention()) {
        throw RigError("after " + duration_text(clock_.start_of(*cycle)) +
                       " the probe's contacts tied a high output of the board to a low one, which "
                       "could harm a real board. Do not hold two keys of one return line together");
    }
}

}  // namespace kitrig::sim
