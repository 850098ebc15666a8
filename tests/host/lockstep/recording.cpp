#include "tests/host/lockstep/recording.hpp"

#include <algorithm>
#include <cmath>

#include "emu/board/board.hpp"
#include "host/lockstep/lockstep.hpp"
#include "host/model/key_script.hpp"
#include "tests/support/trial_random.hpp"

namespace kitrig::test {
namespace {

struct Closure {
    double time;
    emu::Contacts contacts;
};

// The last closure changes nothing and marks the end.
std::vector<Closure> plan_closures(const std::vector<KeyAction>& actions,
                                   const RecordingSetup& setup, test::TrialRandom<>& random) {
    std::vector<Closure> closures;
    double time = random.between(0.01, 0.02);
    const auto bounce = [&](emu::Contacts from, emu::Contacts to, int bounces) {
        for (int count = 0; count < bounces; ++count) {
            closures.push_back({time, to});
            closures.push_back({time += random.between(20e-6, 1e-3), from});
            time += random.between(20e-6, 1e-3);
        }
        closures.push_back({time, to});
    };
    for (const KeyAction& action : actions) {
        if (!action.contact) {
            time += to_seconds(action.wait);
            continue;
        }
        const bool is_reset = action.contact == emu::reset_contact;
        const emu::Contacts closed = emu::contact_bit(*action.contact);
        bounce(0, closed, is_reset ? 0 : setup.bounces);
        time += is_reset ? 0.02 : random.between(setup.shortest_hold, setup.longest_hold);
        bounce(closed, 0, is_reset ? 0 : setup.bounces);
        time += is_reset ? 0.03 + (setup.waits_for_start ? setup.reset_lag : 0)
                         : random.between(setup.shortest_gap, setup.longest_gap);
    }
    closures.push_back({time + 0.02, 0});
    return closures;
}

}  // namespace

std::vector<Sample> record(const Reference& reference, const std::string& keys,
                           const RecordingSetup& setup) {
    const Profile& profile = *reference.profile;
    test::TrialRandom<> random(setup.seed);
    emu::BoardOptions options{setup.seed};
    for (const std::string& id : setup.faults) {
        options.faults.push_back(emu::parse_fault(id, profile));
    }
    emu::Board board(reference.profile, setup.rom.empty() ? reference.rom : setup.rom, options);

    const double hz = profile.clock_hz * setup.clock_factor;
    const auto cycle_at = [&](double time) {
        return std::llround(hz * time * (1 + setup.drift_per_second * time / 2));
    };
    const auto seen_at = [&](double time) {
        if (setup.samples_on_ticks) {
            return from_seconds(std::round(time / (2 * setup.jitter)) * 2 * setup.jitter);
        }
        return from_seconds(time + random.between(-setup.jitter, setup.jitter));
    };
    const auto time_at = [&](emu::Cycle cycle) {
        const double nominal = static_cast<double>(cycle + 1) / hz;
        return 2 * nominal / (1 + std::sqrt(1 + 2 * setup.drift_per_second * nominal));
    };

    const std::vector<Closure> closures = plan_closures(parse_keys(keys, profile), setup, random);
    std::vector<Sample> switches;
    emu::Contacts before = 0;
    double started = 0;
    for (const Closure& closure : closures) {
        const bool ends_reset = (before & emu::contact_bit(emu::reset_contact)) != 0;
        started = ends_reset ? closure.time + setup.reset_lag : started;
        const double lag = (before & ~closure.contacts) != 0 && !ends_reset ? setup.opening_lag : 0;
        board.set_contacts(cycle_at(std::max(closure.time + lag, started)), closure.contacts);
        switches.push_back({seen_at(closure.time), 0, before = closure.contacts});
    }
    std::vector<Sample> samples{{Time{0}, board.lines()}};
    std::vector<emu::Edge> edges;
    board.run_until(cycle_at(closures.back().time), edges);

    auto next_switch = switches.begin();
    const auto add_switches_until = [&](Time time) {
        for (; next_switch != switches.end() && next_switch->time <= time; ++next_switch) {
            samples.push_back({std::max(next_switch->time, samples.back().time),
                               samples.back().lines, next_switch->contacts});
        }
    };
    for (const emu::Edge& edge : edges) {
        const Time time = std::max(seen_at(time_at(edge.cycle)), samples.back().time);
        add_switches_until(time);
        samples.push_back({time, edge.lines, samples.back().contacts});
    }
    add_switches_until(Time::max());
    return samples;
}

Check judge(const Reference& reference, const std::vector<Sample>& samples, Time jitter) {
    lockstep::Lockstep lockstep(reference, jitter);
    for (const Sample& sample : samples) {
        lockstep.feed(sample);
    }
    return lockstep.finish();
}

}  // namespace kitrig::test
