#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "emu/board/contact_queue.hpp"
#include "emu/board/interrupt_history.hpp"
#include "emu/board/wiring.hpp"

namespace kitrig::emu::inline board {

// The chips, gates and nets of a running board. They are not clocked: they catch up when the CPU
// selects a chip, or when an event of their own is due. An event in cycle n acts from the start of
// that cycle, and an access by the CPU from its end.
class CircuitState {
public:
    // A wiring must outlive every copy that uses it.
    explicit CircuitState(const Wiring& wiring);
    // For the same board with other faults.
    void rewire(const Wiring& wiring, Cycle now);

    // Where edges go from now on, or null.
    void record_edges(std::vector<Edge>* edges) { edges_ = edges; }
    Lines lines() const { return lines_; }
    bool hangs_on_analog_input() const;
    std::optional<Cycle> first_contention() const { return first_contention_; }

    void queue_contacts(Cycle at, Contacts closed);
    Cycle next_contact_change() const { return contact_queue_.next_change(); }
    bool is_in_reset() const { return is_in_reset_; }
    // True once after power-on and after each RESET.
    bool take_cpu_reset();

    // Before this cycle nothing changes unless the CPU selects a chip.
    Cycle next_event() const { return next_event_; }
    void catch_up(Cycle cycle) {
        while (next_event_ <= cycle) {
            run_events(next_event_);
        }
    }

    ChipByte peek(Route route) const;
    ChipByte read(Route route, Cycle cycle);
    void write(Route route, std::uint8_t data, Cycle cycle);

    // `now` is the next cycle to be made.
    InterruptLines interrupts(Cycle now, int cycles_back) {
        return now <= steady_until_ ? steady_interrupts_ : recall_interrupts(now, cycles_back);
    }
    void acknowledge_nmi(Cycle now);
    // Every request that a CPU can see from `now` until the next event.
    InterruptLines recent_interrupts(Cycle now);

    // All that decides what happens next, apart from the contacts. Loop skipping takes equal phases
    // to have equal futures.
    struct Phase {
        std::vector<AnyChip> chips;
        Nets levels = 0;
        InterruptLines interrupts = 0;
        std::uint64_t counter_events = 0;
    };
    // False, with nothing saved, just after an interrupt input has changed.
    bool save_phase(Cycle now, Phase& phase);
    // If the phase is what it was a period ago, moves on by the whole periods that end by `limit`
    // and by the next event from outside, and returns their number. Records no edges.
    Cycle repeat(const Phase& earlier, Cycle period, Cycle now, Cycle limit);

private:
    // A chip, and what it last said of itself.
    struct RunningChip {
        AnyChip model;
        Pins low_pins = 0;
        Pins ignored_inputs = 0;
        Nets low_nets = 0;
        Cycle next_event = never;
    };

    // Does something to a chip's model in `cycle`. Returns whether it now pulls other pins low.
    template <typename Action>
    bool change_chip(std::size_t index, Cycle cycle, const Action& action);
    void give_counter_its_period();
    void reset_chips(Cycle cycle);
    void change_contacts(Contacts closed, Cycle cycle);
    void run_events(Cycle cycle);
    void begin_access(Cycle cycle);
    void note_tape_poll(Cycle cycle);
    ChipByte without_held_bits(Route route, ChipByte byte) const;
    InterruptLines recall_interrupts(Cycle now, int cycles_back);

    void settle(Cycle from, Cycle edge_cycle, Nets changed = 0);
    bool run_counter_edge_at(Cycle cycle);
    Nets levels_after_gates();
    Nets driven_high() const;
    void update_interrupts(Cycle from);
    void watch_contention(Cycle from);
    void sense_lines(Cycle edge_cycle);
    void schedule();
    bool is_counter_felt() const;

    const Wiring* wiring_;
    std::vector<Edge>* edges_ = nullptr;
    std::vector<RunningChip> chips_;

    ContactQueue contact_queue_;
    ClosedKeys keys_;
    ClosedKeys probe_keys_;  // without those that are stuck closed; none if only one is down
    Nets grounded_ = 0;
    bool is_in_reset_ = false;
    bool needs_cpu_reset_ = true;
    std::optional<Cycle> first_contention_;

    Nets levels_ = ~Nets{0};
    Nets low_by_gates_ = 0;
    std::optional<Nets> gate_inputs_;  // from which that was worked out
    Lines lines_ = 0;
    Lines lines_before_last_edge_ = 0;
    Cycle last_edge_cycle_ = -1;

    InterruptHistory interrupts_;
    bool is_nmi_low_ = false;
    InterruptLines steady_interrupts_ = 0;
    Cycle steady_until_ = -1;

    Cycle next_event_ = never;
    Cycle unscheduled_counter_edge_ = never;  // the next one, while nothing feels it
    bool is_counter_scheduled_ = false;
    std::uint64_t counter_events_ = 0;  // grows while it is
};

}  // namespace kitrig::emu::inline board
