#include <algorithm>

#include "emu/board/circuit_state.hpp"

namespace kitrig::emu::inline board {

InterruptLines CircuitState::recent_interrupts(Cycle now) {
    const InterruptLines sampled = interrupts(now, 0) | interrupts(now, 1);
    return sampled | interrupts_.latest();
}

bool CircuitState::save_phase(Cycle now, Phase& phase) {
    catch_up(now - 1);
    if (!interrupts_.is_settled(now)) {
        return false;
    }
    phase.chips.clear();
    for (const RunningChip& chip : chips_) {
        phase.chips.push_back(chip.model);
    }
    phase.levels = levels_;
    phase.interrupts = interrupts_.latest();
    phase.counter_events = counter_events_;
    return true;
}

Cycle CircuitState::repeat(const Phase& earlier, Cycle period, Cycle now, Cycle limit) {
    catch_up(now - 1);
    if (!interrupts_.is_settled(now) || levels_ != earlier.levels ||
        interrupts_.latest() != earlier.interrupts ||
        !std::ranges::equal(chips_, earlier.chips, {}, &RunningChip::model)) {
        return 0;
    }
    RunningChip* const counter = wiring_->counter ? &chips_[wiring_->counter->chip] : nullptr;
    // A counter must come back to the same count, unless nothing has felt it all along.
    if (counter != nullptr && !std::get<Counter>(counter->model).repeats_after(period) &&
        (is_counter_scheduled_ || counter_events_ != earlier.counter_events)) {
        return 0;
    }
    Cycle outside_event = next_contact_change();
    for (const RunningChip& chip : chips_) {
        outside_event = &chip == counter ? outside_event : std::min(outside_event, chip.next_event);
    }
    const Cycle times = (std::min(limit, outside_event) - now) / period;
    if (counter != nullptr && is_counter_scheduled_) {
        counter->next_event += times * period;
        next_event_ = std::min(outside_event, counter->next_event);
    }
    steady_until_ = -1;
    return times;
}

}  // namespace kitrig::emu::inline board
