#include "emu/board/peripherals.hpp"

#include <algorithm>
#include <utility>

namespace kitrig::emu::inline board {
namespace {

constexpr unsigned all_drive_lines = (1U << matrix_drive_lines) - 1;
constexpr unsigned all_return_lines = (1U << matrix_return_lines) - 1;
constexpr int longest_look_back = 3;

constexpr Pins pulls_low(Pin pin, bool level) {
    return level ? 0 : pin_bit(pin);
}

Pins pins_pulled_low(const Mc6821& pia) {
    const Pins ports = pia.a.port_output() | (pia.b.port_output() << port_b_pin);
    return (ports ^ 0xFFFF) | pulls_low(ca2_pin, pia.a.c2_output()) |
           pulls_low(cb2_pin, pia.b.c2_output());
}

// The pins that the loopback plug joins to these.
Pins across_plug(Pins pins) {
    const Pins user = pins >> first_user_pin;
    const auto swapped = [user](Pin one, Pin other, Pins mask) {
        return (user >> one & mask) << other | (user >> other & mask) << one;
    };
    return (swapped(port_a_pin, port_b_pin, 0xFF) | swapped(ca2_pin, cb1_pin, 1) |
            swapped(cb2_pin, ca1_pin, 1))
           << first_user_pin;
}

void feed_pia(Mc6821& pia, Pins levels, Pins changed) {
    if ((changed & (pin_bit(pins_per_pia) - 1)) == 0) {
        return;
    }
    pia.a.set_inputs(levels >> port_a_pin, has_pin(levels, ca1_pin), has_pin(levels, ca2_pin));
    pia.b.set_inputs(levels >> port_b_pin, has_pin(levels, cb1_pin), has_pin(levels, cb2_pin));
}

Pins interrupt_pulls(const Mc6821& pia, Pins wired_to_a, Pins wired_to_b) {
    return (pia.a.requests_interrupt() ? wired_to_a : 0) |
           (pia.b.requests_interrupt() ? wired_to_b : 0);
}

}  // namespace

Peripherals::Peripherals(const BoardSpec& spec, const FaultEffects& faults)
    : spec_(&spec),
      faults_(&faults),
      serial_(spec.serial, spec.clock_hz),
      trace_(faults.trace_cycles, spec.trace.free_running),
      equipment_(spec) {
    // Inputs find their first levels during the power-on reset, and so leave no flags behind.
    change_contacts(contact_queue_.set_intermittent(faults.intermittent_contacts, 0));
    const bool is_reset_stuck = std::exchange(is_in_reset_, true);
    settle(0, -1);
    is_in_reset_ = is_reset_stuck;
}

// A fault of memory alone leaves no trace here, so the run goes on as if it had always been there.
void Peripherals::change_faults(const FaultEffects& faults, Cycle now) {
    const FaultEffects& before = *std::exchange(faults_, &faults);
    if (faults.trace_cycles != before.trace_cycles) {
        trace_ = TraceCounter(faults.trace_cycles, spec_->trace.free_running);
    } else if (faults.pins == before.pins && faults.contacts == before.contacts &&
               faults.intermittent_contacts == before.intermittent_contacts) {
        return;
    }
    change_contacts(contact_queue_.set_intermittent(faults.intermittent_contacts, now));
    settle(now, now);
    interrupts_.forget_nmi();  // a line that has always been low makes no edge
}

void Peripherals::queue_contacts(Cycle at, Contacts closed) {
    contact_queue_.push(at, closed);
    next_event_ = std::min(next_event_, at);
    steady_until_ = std::min(steady_until_, at);
}

bool Peripherals::take_cpu_reset() {
    if (needs_cpu_reset_) {
        interrupts_.forget_nmi();
        steady_until_ = -1;
    }
    return std::exchange(needs_cpu_reset_, false);
}

ChipByte Peripherals::peek(Route chip) const {
    const int reg = chip.chip_register();
    if (chip.is_converter()) {
        return {equipment_.peek(chip), static_cast<std::uint8_t>(~Equipment::readable_bits(chip))};
    }
    if (chip.is_acia()) {
        return serial_.acia().is_defined(reg) ? ChipByte{serial_.acia().peek(reg), 0} : ChipByte{};
    }
    const Mc6821& chosen = chip.is_system_pia() ? system_pia_ : user_pia_;
    if (Mc6821::is_control(reg)) {
        return {chosen.peek(reg), 0};
    }
    const Pin first = (chip.is_system_pia() ? 0 : first_user_pin) + port_b_pin;
    // The plug brings the pull-ups of port A to port B.
    const Pins plugged = spec_->aux.loopback ? across_plug(Pins{0xFF} << first_user_pin) : 0;
    const Pins held = ~levels_ | plugged | spec_->aux.pulled_up | faults_->pins.stuck_high |
                      equipment_.driven_pins() | pin_bit(spec_->keypad.sense_pin) |
                      pin_bit(spec_->keypad.any_key_pin);
    return {chosen.peek(reg),
            static_cast<std::uint8_t>(chosen.side(reg).unpulled_bits() & ~(held >> first))};
}

ChipByte Peripherals::read(Route chip, Cycle cycle) {
    catch_up(cycle);
    if (equipment_.is_active() || equipment_.is_tape_flag(chip)) [[unlikely]] {
        equipment_.note_read(chip, cycle);
        next_event_ = std::min(next_event_, equipment_.next_event());
        steady_until_ = std::min(steady_until_, next_event_);
    }
    if (chip.is_converter() ||
        (chip.is_pia() && !pia(chip).is_changed_by_read(chip.chip_register()))) {
        return peek(chip);
    }
    begin_access(cycle);
    const ChipByte byte = peek(chip);
    if (chip.is_acia()) {
        serial_.read(chip.chip_register());
    } else {
        pia(chip).read(chip.chip_register());
    }
    end_access(chip, cycle);
    return byte;
}

void Peripherals::write(Route chip, std::uint8_t data, Cycle cycle) {
    begin_access(cycle);
    if (equipment_.is_active() && !is_in_reset_) [[unlikely]] {
        equipment_.note_write(chip, data, cycle);
    }
    if (chip.is_acia()) {
        serial_.write(chip.chip_register(), data, cycle);
    } else if (chip.is_pia() && !is_in_reset_) {
        pia(chip).write(chip.chip_register(), data);
    }
    end_access(chip, cycle);
}

void Peripherals::acknowledge_nmi(Cycle now) {
    catch_up(now - 1);
    interrupts_.forget_nmi();
    steady_until_ = -1;
}

void Peripherals::begin_access(Cycle cycle) {
    catch_up(cycle);
    if (is_trace_dozing_) {
        settle(cycle, cycle);
    }
}

void Peripherals::end_access(Route chip, Cycle cycle) {
    if (chip.is_pia()) {
        pulse_end(chip) = pia(chip).is_pulsing() ? cycle + 2 : never;
    }
    // An edge in the very next cycle would set the flag again before schedule() saw it clear.
    if (is_trace_dozing_ && !is_trace_unheard()) {
        ++trace_hearings_;
    }
    settle(cycle + 1, cycle);
}

void Peripherals::run_next_event() {
    const Cycle cycle = next_event_;
    if (contact_queue_.next_change() == cycle) {
        change_contacts(contact_queue_.pop());
    }
    if (system_pulse_end_ == cycle) {
        system_pia_.end_pulses();
        system_pulse_end_ = never;
    }
    if (user_pulse_end_ == cycle) {
        user_pia_.end_pulses();
        user_pulse_end_ = never;
    }
    while (serial_.next_event() <= cycle) {
        serial_.run_next_event();
    }
    if (equipment_.is_active()) {
        equipment_.run_events(cycle);
    }
    settle(cycle, cycle);
}

void Peripherals::change_contacts(Contacts closed) {
    const Contacts conducting = faults_->contacts.apply(closed);
    matrix_ = KeyMatrix(conducting);
    probe_matrix_ = KeyMatrix(spec_->keypad.open_collector ? 0 : conducting & closed);
    grounded_ = 0;
    Contact spare = first_spare_contact;
    for (const Pin pin : spec_->aux.spare_contacts) {
        grounded_ |= (conducting & contact_bit(spare++)) != 0 ? pin_bit(pin) : 0;
    }
    equipment_.set_contacts(conducting);
    is_in_reset_ = (conducting & contact_bit(reset_contact)) != 0;
    if (is_in_reset_) {
        needs_cpu_reset_ = true;
        system_pia_.reset();
        user_pia_.reset();
        equipment_.reset();
    }
}

void Peripherals::schedule(Cycle from) {
    Cycle trace_change = trace_.next_change(from);
    is_trace_dozing_ = trace_change != never && is_trace_unheard();
    if (is_trace_dozing_) {
        trace_change = never;
    }
    is_trace_heard_ = trace_change != never;
    trace_hearings_ += is_trace_heard_ ? 1 : 0;
    next_event_ = std::min({contact_queue_.next_change(), system_pulse_end_, user_pulse_end_,
                            serial_.next_event(), trace_change});
    if (equipment_.is_active()) [[unlikely]] {
        next_event_ = std::min(next_event_, equipment_.next_event());
    }
    steady_until_ = std::min(steady_until_, next_event_);
}

// Monitors leave the counter running. Once it has set its flag its edges change nothing, so they
// need not be events until the CPU comes back to the PIA.
bool Peripherals::is_trace_unheard() const {
    const Pin output = spec_->trace.output_pin;
    for (const Pins joined : faults_->pins.bridges) {
        if (has_pin(joined, output)) {
            return false;
        }
    }
    if (has_pin(faults_->pins.stuck_low | faults_->pins.stuck_high, output)) {
        return true;
    }
    const PiaSide& side = output < cb1_pin ? system_pia_.a : system_pia_.b;
    return output == ca1_pin || output == cb1_pin ? side.has_c1_flag() : side.has_c2_flag();
}

InterruptLines Peripherals::recall_interrupts(Cycle now, int cycles_back) {
    catch_up(now - 1);
    if (now - 1 - longest_look_back >= interrupts_.changed_at()) {
        steady_interrupts_ = interrupts_.latest();
        steady_until_ = next_event_;
    }
    return interrupts_.during(now - 1 - cycles_back);
}

// Carries a change along the wires. The new levels hold from the start of cycle `from`.
[[gnu::flatten]] void Peripherals::settle(Cycle from, Cycle edge_cycle) {
    // An edge on C1 can end a handshake on C2, which needs one more round.
    for (Pins driven = driven_levels(), before = ~driven; driven != before;
         before = std::exchange(driven, driven_levels())) {
        const Pins levels = with_logic_outputs(driven, from);
        const Pins changed = levels ^ std::exchange(levels_, levels);
        feed_pia(system_pia_, levels, changed);
        feed_pia(user_pia_, levels >> first_user_pin, changed >> first_user_pin);
        if (equipment_.is_active()) [[unlikely]] {
            equipment_.follow_pins(levels_, from);
        }
    }
    if (is_in_reset_) {
        system_pia_.reset();
        user_pia_.reset();
    }
    update_interrupts(from);
    watch_contention(from);
    sense_lines(edge_cycle);
    schedule(from);
}

// Every wire is high unless something pulls it low.
Pins Peripherals::driven_levels() const {
    return ~(pins_pulled_low(system_pia_) | (pins_pulled_low(user_pia_) << first_user_pin) |
             grounded_ | equipment_.pulled_low());
}

// The plug and the counter come before the keypad, since a bridge can lead from them into it.
Pins Peripherals::with_logic_outputs(Pins driven, Cycle from) {
    const TraceWiring& wiring = spec_->trace;
    if (spec_->aux.loopback) {
        driven &= ~across_plug(~faults_->pins.apply(driven));
    }
    trace_.set_held(has_pin(faults_->pins.apply(driven), wiring.hold_pin), from);
    driven &= ~pulls_low(wiring.output_pin, wiring.cycles == 0 || trace_.output(from));
    return faults_->pins.apply(keypad_outputs(driven, faults_->pins.apply(driven)));
}

// A selected drive line wins over the others on a return line, which is active low.
Pins Peripherals::keypad_outputs(Pins driven, Pins levels) const {
    const KeypadWiring& wiring = spec_->keypad;
    if (matrix_.has_closed_key()) {
        const unsigned selected = (wiring.drive_selected_high ? levels : ~levels) >> port_b_pin;
        driven &= ~(Pins{matrix_.returns_reaching(selected & all_drive_lines)} << first_return_pin);
        levels = faults_->pins.apply(driven);
    }
    const unsigned active = (~levels >> first_return_pin) & all_return_lines;
    const int chosen = (has_pin(levels, wiring.select_pins[0]) ? 1 : 0) +
                       (has_pin(levels, wiring.select_pins[1]) ? 2 : 0);
    return driven &
           ~(pulls_low(wiring.sense_pin, has_pin(active, chosen) == wiring.sense_pressed_high) |
             pulls_low(wiring.any_key_pin, (active != 0) == wiring.any_key_pressed_high));
}

void Peripherals::update_interrupts(Cycle from) {
    const InterruptWiring& wiring = spec_->interrupts;
    const Pins pulls = interrupt_pulls(system_pia_, wiring.system_pia_a, wiring.system_pia_b) |
                       interrupt_pulls(user_pia_, wiring.user_pia_a, wiring.user_pia_b) |
                       (serial_.requests_interrupt() ? wiring.acia : 0);
    const Pins low = ~faults_->pins.apply(levels_ & ~pulls);
    const bool was_nmi_low = std::exchange(is_nmi_low_, has_pin(low, nmi_pin));
    const InterruptLines lines =
        (has_pin(low, irq_pin) ? irq_line : 0) | (has_pin(low, firq_pin) ? firq_line : 0) |
        (is_nmi_low_ && !was_nmi_low ? nmi_edge : interrupts_.latest() & nmi_edge);
    if (lines != interrupts_.latest()) {
        interrupts_.set(from, lines);
        steady_until_ = -1;
    }
}

void Peripherals::watch_contention(Cycle from) {
    if (probe_matrix_.has_closed_key() && !first_contention_) {
        const PiaSide& port = system_pia_.b;
        const unsigned high = port.port_output() & port.driven_bits();
        if (probe_matrix_.joins(high, port.driven_bits() & ~high)) {
            first_contention_ = from;
        }
    }
}

Lines Peripherals::aux_levels() const {
    const AuxWiring& aux = spec_->aux;
    if (aux.sensed_port) {
        return (levels_ >> *aux.sensed_port) & 0xFF;
    }
    Lines levels = aux.senses_dac ? equipment_.dac_code() : 0;
    for (std::size_t line = 0; line < aux.sensed_pins.size(); ++line) {
        levels |= has_pin(levels_, aux.sensed_pins[line]) ? 1U << line : 0;
    }
    return levels;
}

void Peripherals::sense_lines(Cycle edge_cycle) {
    const Lines lines = (levels_ & port_lines) | (aux_levels() << first_aux_line);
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

}  // namespace kitrig::emu::inline board
