#include "emu/board/circuit_state.hpp"

#include <algorithm>
#include <utility>

namespace kitrig::emu::inline board {
namespace {

constexpr int longest_look_back = 3;
// A handshake through a plug takes four. Only a fault can make chips feed each other for ever.
constexpr int most_rounds = 16;
constexpr Nets every_net = ~Nets{0};

}  // namespace

template <typename Action>
bool CircuitState::change_chip(std::size_t index, Cycle cycle, const Action& action) {
    RunningChip& chip = chips_[index];
    const Pins low = std::visit(
        [&](auto& model) {
            action(model);
            chip.next_event = model.next_event(cycle);
            chip.ignored_inputs = model.ignored_inputs();
            return model.pulled_low();
        },
        chip.model);
    if (low == chip.low_pins) {
        return false;
    }
    chip.low_pins = low;
    chip.low_nets = wiring_->chips[index].outputs.to_nets(low);
    return true;
}

CircuitState::CircuitState(const Wiring& wiring) : wiring_(&wiring) {
    const Surroundings board{wiring.spec.clock_hz, &wiring.spec.lab};
    for (const Chip& chip : wiring.spec.circuit.chips) {
        chips_.push_back({chip.model});
        change_chip(chips_.size() - 1, -1, [&](auto& model) { model.power_on(board); });
    }
    give_counter_its_period();
    // Inputs find their first levels during the power-on reset, and so leave no flags behind.
    change_contacts(contact_queue_.set_intermittent(wiring.faults.intermittent_contacts, 0), -1);
    const bool is_reset_stuck = std::exchange(is_in_reset_, true);
    settle(0, -1, every_net);
    is_in_reset_ = is_reset_stuck;
}

// A fault of memory alone leaves no mark here, so the run goes on as if it had always been there.
void CircuitState::rewire(const Wiring& wiring, Cycle now) {
    const FaultEffects& before = std::exchange(wiring_, &wiring)->faults;
    const FaultEffects& faults = wiring.faults;
    if (faults.trace_cycles != before.trace_cycles) {
        give_counter_its_period();
    } else if (faults.nets == before.nets && faults.contacts == before.contacts &&
               faults.intermittent_contacts == before.intermittent_contacts) {
        return;
    }
    begin_access(now - 1);
    change_contacts(contact_queue_.set_intermittent(faults.intermittent_contacts, now), now - 1);
    settle(now, now, every_net);
    interrupts_.forget_nmi();  // a line that has always been low makes no edge
}

void CircuitState::give_counter_its_period() {
    if (wiring_->counter) {
        const std::size_t index = wiring_->counter->chip;
        const Counter& sound = *wiring_->spec.circuit.chips[index].as<Counter>();
        chips_[index].model =
            sound.with_period(wiring_->faults.trace_cycles.value_or(sound.period()));
        change_chip(index, -1, [](auto&) {});
    }
}

bool CircuitState::hangs_on_analog_input() const {
    return std::ranges::any_of(chips_, [](const RunningChip& chip) {
        return std::visit([](const auto& model) { return model.hangs_on_analog_input(); },
                          chip.model);
    });
}

void CircuitState::queue_contacts(Cycle at, Contacts closed) {
    contact_queue_.push(at, closed);
    next_event_ = std::min(next_event_, at);
    steady_until_ = std::min(steady_until_, at);
}

bool CircuitState::take_cpu_reset() {
    if (needs_cpu_reset_) {
        interrupts_.forget_nmi();
        steady_until_ = -1;
    }
    return std::exchange(needs_cpu_reset_, false);
}

ChipByte CircuitState::peek(Route route) const {
    const ChipByte byte =
        std::visit([route](const auto& model) { return model.peek(route.chip_register()); },
                   chips_[route.chip()].model);
    return byte.floating_bits == 0 ? byte : without_held_bits(route, byte);
}

// An input floats unless something pulls it up or down.
ChipByte CircuitState::without_held_bits(Route route, ChipByte byte) const {
    byte.floating_bits &= wiring_->chips[route.chip()].unheld_bits[route.chip_register()];
    if (byte.floating_bits != 0) {
        const std::vector<PinType>& pins = wiring_->spec.circuit.chips[route.chip()].type->pins;
        for (Pins held = wiring_->chips[route.chip()].inputs.to_pins(~levels_ | driven_high());
             held != 0; held &= held - 1) {
            const PinType& pin = pins[std::countr_zero(held)];
            byte.floating_bits &=
                pin.is_port() && pin.reg == route.chip_register() ? ~pin.mask : 0xFF;
        }
    }
    return byte;
}

[[gnu::flatten]] ChipByte CircuitState::read(Route route, Cycle cycle) {
    catch_up(cycle);
    const int reg = route.chip_register();
    if (has_bit(wiring_->chips[route.chip()].tape_polls, reg)) [[unlikely]] {
        note_tape_poll(cycle);
    }
    if (!std::visit([reg](const auto& model) { return model.is_changed_by_read(reg); },
                    chips_[route.chip()].model)) {
        return peek(route);
    }
    begin_access(cycle);
    const ChipByte byte = peek(route);
    change_chip(route.chip(), cycle, [=](auto& model) { model.read(reg, cycle); });
    settle(cycle + 1, cycle);
    return byte;
}

[[gnu::flatten]] void CircuitState::write(Route route, std::uint8_t data, Cycle cycle) {
    begin_access(cycle);
    const int reg = route.chip_register();
    const Wiring::ChipWiring& wired = wiring_->chips[route.chip()];
    if (is_in_reset_ && wired.has_reset) {
        return;
    }
    if (has_bit(wired.other_work, reg)) {
        std::get<TapePlayer>(chips_[wiring_->tape].model).note_other_work();
    }
    change_chip(route.chip(), cycle, [=](auto& model) { model.write(reg, data, cycle); });
    settle(cycle + 1, cycle);
}

[[gnu::noinline]] void CircuitState::note_tape_poll(Cycle cycle) {
    std::get<TapePlayer>(chips_[wiring_->tape].model).note_poll(cycle);
    change_chip(wiring_->tape, cycle, [](auto&) {});
    next_event_ = std::min(next_event_, chips_[wiring_->tape].next_event);
    steady_until_ = std::min(steady_until_, next_event_);
}

void CircuitState::acknowledge_nmi(Cycle now) {
    catch_up(now - 1);
    interrupts_.forget_nmi();
    steady_until_ = -1;
}

// The access may make a chip listen to the counter again, so that must be up to date.
void CircuitState::begin_access(Cycle cycle) {
    catch_up(cycle);
    if (unscheduled_counter_edge_ <= cycle) {
        run_events(cycle);
    }
}

[[gnu::noinline]] void CircuitState::run_events(Cycle cycle) {
    bool has_any_output_changed = false;
    if (contact_queue_.next_change() == cycle) {
        change_contacts(contact_queue_.pop(), cycle - 1);
        has_any_output_changed = true;
    }
    for (std::size_t index = 0; index < chips_.size(); ++index) {
        if (chips_[index].next_event <= cycle) {
            has_any_output_changed |=
                change_chip(index, cycle, [cycle](auto& model) { model.run_events(cycle); });
        }
    }
    if (has_any_output_changed) {
        settle(cycle, cycle);
    } else {
        schedule();
    }
}

// The chips have been run up to `cycle`.
void CircuitState::change_contacts(Contacts closed, Cycle cycle) {
    const Contacts conducting = wiring_->faults.contacts.apply(closed);
    keys_ = ClosedKeys(conducting);
    probe_keys_ = ClosedKeys(std::popcount(conducting & closed) > 1 ? conducting & closed : 0);
    gate_inputs_.reset();
    grounded_ = 0;
    Contact spare = first_spare_contact;
    for (const NetId net : wiring_->spec.circuit.probe.spare_contacts) {
        grounded_ |= has_bit(conducting, spare++) ? net_bit(net) : 0;
    }
    for (RunningChip& chip : chips_) {
        std::visit([conducting](auto& model) { model.set_contacts(conducting); }, chip.model);
    }
    is_in_reset_ = has_bit(conducting, reset_contact);
    if (is_in_reset_) {
        needs_cpu_reset_ = true;
        reset_chips(cycle);
    }
}

[[gnu::noinline]] void CircuitState::reset_chips(Cycle cycle) {
    for (std::size_t index = 0; index < chips_.size(); ++index) {
        if (wiring_->chips[index].has_reset) {
            change_chip(index, cycle, [](auto& model) { model.reset(); });
        }
    }
}

InterruptLines CircuitState::recall_interrupts(Cycle now, int cycles_back) {
    catch_up(now - 1);
    if (now - 1 - longest_look_back >= interrupts_.changed_at()) {
        steady_interrupts_ = interrupts_.latest();
        steady_until_ = next_event_;
    }
    return interrupts_.during(now - 1 - cycles_back);
}

// Carries a change along the nets, whose new levels hold from the start of cycle `from`. Chips see
// only what the gates have settled on, so they meet no glitch. If one answers by changing an
// output, as in a handshake, there is another round.
[[gnu::flatten, gnu::noinline]] void CircuitState::settle(Cycle from, Cycle edge_cycle,
                                                          Nets changed) {
    bool has_any_answered = true;
    for (int round = 0; has_any_answered && round < most_rounds; ++round, changed = 0) {
        const Nets levels = levels_after_gates();
        changed |= levels ^ std::exchange(levels_, levels);
        has_any_answered = false;
        std::size_t index = 0;
        for (const Wiring::ChipWiring& wired : wiring_->chips) {
            if ((wired.inputs.nets() & changed) != 0) {
                const Pins inputs = wired.inputs.to_levels(levels);
                has_any_answered |= change_chip(
                    index, edge_cycle, [=](auto& model) { model.set_inputs(inputs, from); });
            }
            ++index;
        }
        has_any_answered = has_any_answered || run_counter_edge_at(from);
    }
    if (is_in_reset_) [[unlikely]] {
        reset_chips(edge_cycle);
    }
    update_interrupts(from);
    if (probe_keys_.has_closed_key() && !first_contention_) [[unlikely]] {
        watch_contention(from);
    }
    sense_lines(edge_cycle);
    schedule();
}

// The clock edge that ends an access also moves the counter. A flag that the one clears and the
// other sets has never been clear, and so gives NMI no new edge.
bool CircuitState::run_counter_edge_at(Cycle cycle) {
    if (!wiring_->counter || chips_[wiring_->counter->chip].next_event != cycle) [[likely]] {
        return false;
    }
    counter_events_ += is_counter_felt() ? 1 : 0;
    return change_chip(wiring_->counter->chip, cycle,
                       [cycle](auto& model) { model.run_events(cycle); });
}

// Every net is high unless something pulls it low.
Nets CircuitState::levels_after_gates() {
    const WireFaults& faults = wiring_->faults.nets;
    Nets low = grounded_;
    for (const RunningChip& chip : chips_) {
        low |= chip.low_nets;
    }
    if (gate_inputs_ != (low & wiring_->gate_inputs)) {
        gate_inputs_ = low & wiring_->gate_inputs;
        low_by_gates_ = 0;
        for (const Wiring::GateWiring& gate : wiring_->gates) {
            const Pins inputs = gate.inputs.to_levels(faults.apply(~(low | low_by_gates_)));
            low_by_gates_ |= gate.outputs.to_nets(std::visit(
                [&](const auto& model) { return model.pulled_low(inputs, keys_); }, gate.model));
        }
    }
    return faults.apply(~(low | low_by_gates_));
}

[[gnu::noinline]] Nets CircuitState::driven_high() const {
    Nets high = 0;
    for (std::size_t index = 0; index < chips_.size(); ++index) {
        high |= wiring_->chips[index].outputs.to_nets(
            std::visit([](const auto& model) { return model.driven_high(); }, chips_[index].model));
    }
    return high;
}

void CircuitState::update_interrupts(Cycle from) {
    const Nets low = ~levels_;
    const bool was_nmi_low = std::exchange(is_nmi_low_, (low & wiring_->nmi) != 0);
    const InterruptLines lines =
        ((low & wiring_->irq) != 0 ? irq_line : 0) | ((low & wiring_->firq) != 0 ? firq_line : 0) |
        (is_nmi_low_ && !was_nmi_low ? nmi_edge : interrupts_.latest() & nmi_edge);
    if (lines != interrupts_.latest()) {
        interrupts_.set(from, lines);
        steady_until_ = -1;
    }
}

[[gnu::noinline]] void CircuitState::watch_contention(Cycle from) {
    Nets low = 0;
    for (const RunningChip& chip : chips_) {
        low |= chip.low_nets;
    }
    const PinMap& drive_lines = wiring_->fighting_drive_lines;
    if (probe_keys_.joins(drive_lines.to_pins(driven_high()), drive_lines.to_pins(low))) {
        first_contention_ = from;
    }
}

void CircuitState::sense_lines(Cycle edge_cycle) {
    const Lines lines = wiring_->lines.to_pins(levels_);
    if (lines == lines_) {
        return;
    }
    // A contact and a write can fall in one cycle, which still has at most one edge.
    if (edge_cycle != last_edge_cycle_) {
        lines_before_last_edge_ = lines_;
    } else if (edges_ != nullptr && !edges_->empty() && edges_->back().cycle == edge_cycle) {
        edges_->pop_back();
    }
    lines_ = lines;
    last_edge_cycle_ = edge_cycle;
    if (edges_ != nullptr && lines != lines_before_last_edge_) {
        edges_->push_back({edge_cycle, lines});
    }
}

void CircuitState::schedule() {
    const RunningChip* unscheduled = nullptr;
    unscheduled_counter_edge_ = never;
    is_counter_scheduled_ = false;
    if (wiring_->counter) {
        const RunningChip& counter = chips_[wiring_->counter->chip];
        is_counter_scheduled_ = counter.next_event != never && is_counter_felt();
        counter_events_ += is_counter_scheduled_ ? 1 : 0;
        if (!is_counter_scheduled_) {
            unscheduled = &counter;
            unscheduled_counter_edge_ = counter.next_event;
        }
    }
    next_event_ = contact_queue_.next_change();
    for (const RunningChip& chip : chips_) {
        next_event_ = &chip == unscheduled ? next_event_ : std::min(next_event_, chip.next_event);
    }
    steady_until_ = std::min(steady_until_, next_event_);
}

bool CircuitState::is_counter_felt() const {
    const Wiring::CounterWiring& counter = *wiring_->counter;
    return counter.is_always_felt ||
           std::ranges::any_of(counter.listeners, [this](const auto& listener) {
               return (listener.second & ~chips_[listener.first].ignored_inputs) != 0;
           });
}

}  // namespace kitrig::emu::inline board
