#include "host/checks/doctor/wiring_check.hpp"

#include <algorithm>
#include <bit>
#include <bitset>
#include <tuple>

#include "host/base/errors.hpp"
#include "host/sim/model_probe.hpp"

namespace kitrig::doctor {
namespace {

constexpr std::uint64_t power_on_states = 3;

// Nothing if the outcome depends on the power-on state, or leaves the display dark.
std::optional<KeyResponse> certain_response(const Reference& reference,
                                            std::optional<emu::Contact> key) {
    const Profile& profile = *reference.profile;
    sim::BoardSetup setup{reference.profile, reference.rom, {}, 1, reference.skip_loops};
    std::optional<KeyResponse> first;
    for (; setup.seed <= power_on_states; ++setup.seed) {
        const KeyResponse response =
            KeyObserver(*sim::make_model_probe(setup), reference).observe(key);
        if (!first) {
            first = response;
        }
        if (response.slots.empty() ||
            frame_distance(response.slots, first->slots, profile.display.digit_lines.size(),
                           display_lines(profile)) != 0) {
            return std::nullopt;
        }
    }
    return first;
}

// Every harness that is one missing wire or one swap away.
std::vector<sim::Harness> neighbours_of(const sim::Harness& harness) {
    std::vector<sim::Harness> neighbours;
    for (sim::Wire wire = 0; wire < sim::reset_wire; ++wire) {
        if (!harness.is_missing(wire)) {
            neighbours.push_back(harness);
            neighbours.back().remove(wire);
        }
    }
    for (sim::Wire wire = 0; wire < sim::reset_wire; ++wire) {
        for (sim::Wire other = 0; other < wire; ++other) {
            if (sim::can_swap(wire, other) && harness.end_of(wire) != harness.end_of(other)) {
                neighbours.push_back(harness);
                neighbours.back().exchange(wire, other);
            }
        }
    }
    return neighbours;
}

// Which of the 16 steps between the values of the multiplexer's two select lines occur.
std::bitset<16> select_steps(const KeyResponse& response, const sim::Harness& harness,
                             const emu::Circuit& circuit) {
    const emu::Gate* multiplexer = circuit.find_gate<emu::Multiplexer>();
    const auto value = [&](emu::Lines lines) {
        int selected = 0;
        for (int bit = 0; bit < 2 && multiplexer != nullptr; ++bit) {
            const auto line =
                circuit.probe.line_of(multiplexer->nets[emu::Multiplexer::select0 + bit]);
            selected |= line && emu::has_bit(harness.sensed(lines), *line) ? 1 << bit : 0;
        }
        return selected;
    };
    std::bitset<16> steps;
    for (const auto& step : response.steps) {
        steps.set(4 * value(step.first) + value(step.second));
    }
    return steps;
}

}  // namespace

// A short step is caught by the probe only some of the time, so a small gain there means nothing.
bool WiringCheck::Misfit::is_clearly_below(const Misfit& other) const {
    // A third of the wrong steps must go, and more than one besides: chosen, not derived.
    const int steps_that_must_go = (other.steps + 6) / 3;
    return display != other.display ? display < other.display
                                    : steps <= other.steps - steps_that_must_go;
}

WiringCheck::WiringCheck(Reference reference)
    : reference_(std::move(reference)),
      digits_(reference_.profile->display.digit_lines.size()),
      display_lines_(display_lines(*reference_.profile)) {
    const auto idle = certain_response(reference_, std::nullopt);
    if (!idle) {
        throw InputError("--rom",
                         "this PROM shows no steady display after RESET, so the wires cannot be "
                         "checked with it; check that it is a monitor for this --board");
    }
    expected_[std::nullopt] = *idle;
    for (const emu::Key& key : reference_.profile->keys) {
        if (key.contact < emu::reset_contact) {
            if (const auto response = certain_response(reference_, key.contact)) {
                expected_[key.contact] = *response;
            }
        }
    }
}

WiringResult WiringCheck::run(Probe& probe) const {
    KeyObserver observer(probe, reference_);
    Responses seen;
    for (const auto& entry : expected_) {
        const KeyResponse& response = seen[entry.first] = observer.observe(entry.first);
        // Without RESET the keys would add up to commands.
        if (!entry.first && !response.reset_stills_lines) {
            return {WiringResult::Kind::no_reset};
        }
        if (!entry.first && response.slots.empty()) {
            return {WiringResult::Kind::no_scan};
        }
    }
    return explain(seen);
}

WiringCheck::Misfit WiringCheck::misfit(const sim::Harness& harness,
                                        std::optional<emu::Contact> key,
                                        const KeyResponse& seen) const {
    const emu::Contacts reached = key ? harness.reached(emu::contact_bit(*key)) : 0;
    const auto found =
        expected_.find(reached == 0 ? std::nullopt : std::optional(std::countr_zero(reached)));
    if (found == expected_.end()) {
        return {};  // a key that may do anything
    }
    std::vector<emu::Lines> slots = found->second.slots;
    slots.resize(2 * digits_);
    for (emu::Lines& lines : slots) {
        lines = harness.sensed(lines);
    }
    const auto odd_steps = select_steps(seen, sim::Harness(), reference_.profile->circuit) ^
                           select_steps(found->second, harness, reference_.profile->circuit);
    return {frame_distance(seen.slots, slots, digits_, display_lines_),
            static_cast<int>(odd_steps.count())};
}

WiringCheck::Misfit WiringCheck::misfit(const sim::Harness& harness, const Responses& seen) const {
    Misfit sum;
    for (const auto& entry : seen) {
        const Misfit one = misfit(harness, entry.first, entry.second);
        sum.display += one.display;
        sum.steps += one.steps;
    }
    return sum;
}

// Takes the best single change for as long as one helps.
sim::Harness WiringCheck::best_fit(const Responses& seen) const {
    sim::Harness harness;
    for (Misfit now = misfit(harness, seen);;) {
        sim::Harness best = harness;
        Misfit least = now;
        for (const sim::Harness& neighbour : neighbours_of(harness)) {
            const Misfit its = misfit(neighbour, seen);
            if (std::tie(its.display, its.steps) < std::tie(least.display, least.steps)) {
                best = neighbour;
                least = its;
            }
        }
        if (!least.is_clearly_below(now)) {
            return harness;
        }
        harness = best;
        now = least;
    }
}

// The PROM's own time before it first changes a line is no lag.
std::optional<Time> WiringCheck::longest_reset_lag(const Responses& seen) const {
    std::optional<Time> longest;
    for (const auto& [key, response] : seen) {
        if (response.start_delay) {
            const Time lag =
                *response.start_delay - expected_.at(key).start_delay.value_or(Time{0});
            longest = std::max(longest.value_or(Time{0}), lag);
        }
    }
    return longest;
}

WiringResult WiringCheck::explain(const Responses& seen) const {
    WiringResult result{.harness = best_fit(seen), .pressed_keys = seen.size() - 1};
    result.reset_lag = longest_reset_lag(seen);
    const Misfit fit = misfit(result.harness, seen);

    emu::Lines seen_high = 0;
    emu::Lines expected_high = 0;
    for (const auto& entry : seen) {
        seen_high |= entry.second.seen_high;
        expected_high |= result.harness.sensed(expected_.at(entry.first).seen_high);
        if (entry.first && misfit(sim::Harness(), entry.first, entry.second).display != 0) {
            result.odd_keys.push_back(*entry.first);
        }
    }
    for (sim::Wire wire = 0; sim::is_sense_wire(wire); ++wire) {
        if (emu::has_bit(expected_high & ~seen_high, sim::sensed_line(wire))) {
            result.always_low.push_back(wire);
        }
    }
    if (fit.display != 0 || !result.always_low.empty()) {
        result.kind = WiringResult::Kind::unexplained;
        return result;
    }

    if (result.harness != sim::Harness()) {
        result.kind = WiringResult::Kind::miswired;
        return result;
    }

    std::set<sim::Wire> unconfirmed;
    for (const sim::Harness& neighbour : neighbours_of(result.harness)) {
        if (!fit.is_clearly_below(misfit(neighbour, seen))) {
            for (sim::Wire wire = 0; wire < sim::wire_count; ++wire) {
                if (neighbour.end_of(wire) != result.harness.end_of(wire)) {
                    unconfirmed.insert(wire);
                }
            }
        }
    }
    result.unconfirmed.assign(unconfirmed.begin(), unconfirmed.end());
    return result;
}

}  // namespace kitrig::doctor
