#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "emu/board/address_map.hpp"
#include "emu/board/contact_queue.hpp"
#include "emu/board/equipment.hpp"
#include "emu/board/fault_effects.hpp"
#include "emu/board/interrupt_history.hpp"
#include "emu/board/key_matrix.hpp"
#include "emu/board/serial_port.hpp"
#include "emu/board/trace_counter.hpp"
#include "emu/chips/mc6821.hpp"

namespace kitrig::emu::inline board {

// A byte that a chip puts on the bus, and which of its bits are only a guess.
struct ChipByte {
    std::uint8_t data = 0xFF;
    std::uint8_t floating_bits = 0xFF;
};

// The chips, the keypad and the wires between them. They are not clocked: they catch up when the
// CPU touches them, or when an event of their own is due. An event in cycle n acts from the start
// of that cycle, and an access by the CPU from its end.
class Peripherals {
public:
    // Both arguments must outlive every copy.
    Peripherals(const BoardSpec& spec, const FaultEffects& faults);

    void change_faults(const FaultEffects& faults, Cycle now);

    // Where edges go from now on, or null.
    void record_edges(std::vector<Edge>* edges) { edges_ = edges; }
    Lines lines() const { return lines_; }
    const Equipment& equipment() const { return equipment_; }
    std::optional<Cycle> first_contention() const { return first_contention_; }

    void queue_contacts(Cycle at, Contacts closed);
    Cycle next_contact_change() const { return contact_queue_.next_change(); }
    bool is_in_reset() const { return is_in_reset_; }
    // True once after power-on and after each RESET.
    bool take_cpu_reset();

    // Before this cycle nothing changes unless the CPU touches a chip.
    Cycle next_event() const { return next_event_; }
    void catch_up(Cycle cycle) {
        while (next_event_ <= cycle) {
            run_next_event();
        }
    }

    ChipByte peek(Route chip) const;
    ChipByte read(Route chip, Cycle cycle);
    void write(Route chip, std::uint8_t data, Cycle cycle);

    // `now` is the next cycle to be made.
    InterruptLines interrupts(Cycle now, int cycles_back) {
        return now <= steady_until_ ? steady_interrupts_ : recall_interrupts(now, cycles_back);
    }
    void acknowledge_nmi(Cycle now);
    // Every request that a CPU can see from `now` until the next event.
    InterruptLines recent_interrupts(Cycle now);

    // All that decides what happens next, apart from the contacts. Loop skipping takes equal phases
    // to have equal futures, so a new part of the board must add its state here.
    struct Phase {
        Mc6821 system_pia;
        Mc6821 user_pia;
        SerialPort serial;
        TraceCounter trace;
        Equipment equipment;
        Pins levels = 0;
        InterruptLines interrupts = 0;
        bool is_nmi_low = false;
        bool is_trace_dozing = false;
        bool is_trace_heard = false;
        std::uint64_t trace_hearings = 0;

        bool operator==(const Phase&) const = default;
    };
    // Empty during a strobe, and just after an interrupt input has changed.
    std::optional<Phase> phase(Cycle now);
    // If the phase is what it was a period ago, moves on by the whole periods that end by `limit`
    // and by the next event from outside, and returns their number. Records no edges.
    Cycle repeat(const Phase& earlier, Cycle period, Cycle now, Cycle limit);

private:
    Mc6821& pia(Route chip) { return chip.is_system_pia() ? system_pia_ : user_pia_; }
    Cycle& pulse_end(Route chip) {
        return chip.is_system_pia() ? system_pulse_end_ : user_pulse_end_;
    }
    void begin_access(Cycle cycle);
    void end_access(Route chip, Cycle cycle);
    void run_next_event();
    void change_contacts(Contacts closed);
    void schedule(Cycle from);
    bool is_trace_unheard() const;
    InterruptLines recall_interrupts(Cycle now, int cycles_back);

    void settle(Cycle from, Cycle edge_cycle);
    Pins driven_levels() const;
    Pins with_logic_outputs(Pins driven, Cycle from);
    Pins keypad_outputs(Pins driven, Pins levels) const;
    void update_interrupts(Cycle from);
    void watch_contention(Cycle from);
    Lines aux_levels() const;
    void sense_lines(Cycle edge_cycle);

    const BoardSpec* spec_;
    const FaultEffects* faults_;
    std::vector<Edge>* edges_ = nullptr;

    Mc6821 system_pia_;
    Mc6821 user_pia_;
    SerialPort serial_;
    TraceCounter trace_;
    Equipment equipment_;

    ContactQueue contact_queue_;
    KeyMatrix matrix_;
    KeyMatrix probe_matrix_;  // without the keys that are stuck closed
    Pins grounded_ = 0;
    bool is_in_reset_ = false;
    bool needs_cpu_reset_ = true;
    std::optional<Cycle> first_contention_;

    Pins levels_ = ~Pins{0};
    Lines lines_ = 0;
    Lines lines_before_last_edge_ = 0;
    Cycle last_edge_cycle_ = -1;

    InterruptHistory interrupts_;
    bool is_nmi_low_ = false;
    InterruptLines steady_interrupts_ = 0;
    Cycle steady_until_ = -1;

    Cycle system_pulse_end_ = never;
    Cycle user_pulse_end_ = never;
    bool is_trace_dozing_ = false;
    bool is_trace_heard_ = false;       // its next edge is an event
    std::uint64_t trace_hearings_ = 0;  // grows while that is so
    Cycle next_event_ = never;
};

}  // namespace kitrig::emu::inline board
