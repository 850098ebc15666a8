#pragma once

#include <optional>
#include <vector>

#include "host/checks/regress/board_layout.hpp"
#include "host/model/display_reader.hpp"
#include "host/sim/timed_board.hpp"

namespace kitrig::regress {

// What a key leaves to be seen.
struct KeyResult {
    Display display;                          // empty once the CPU has stopped
    std::optional<std::uint16_t> stopped_at;  // an undefined opcode

    bool operator==(const KeyResult& other) const { return display == other.display; }
};

// In cycles, and 0 where there was nothing to measure.
struct ScanTiming {
    emu::Cycle response = 0;  // from the release to the first digit
    emu::Cycle frame = 0;     // after RESET only
    emu::Cycle slot = 0;      // likewise

    bool operator==(const ScanTiming&) const = default;
};

// What the CPU did during one key. It is reused, to spare allocations.
struct KeyActivity {
    std::vector<emu::BusRead> reads;
    std::size_t first_after_release = 0;
    std::vector<emu::Edge> edges;
};

// Types on the emulator with the timing of `kitrig keys`, but many times faster, since it runs a
// press in two calls. It is a value: a copy is a snapshot.
class TypedBoard {
public:
    // Powers on and presses RESET.
    TypedBoard(const BoardLayout& layout, const Prom& prom, KeyActivity& activity,
               const KeyTiming& timing, std::optional<std::uint64_t> power_on_seed = {});

    void press(KeyIndex key, KeyActivity& activity);

    const KeyResult& result() const { return result_; }
    const ScanTiming& scan_timing() const { return scan_timing_; }
    const emu::Board& board() const { return board_; }
    std::optional<std::uint16_t> shown_address() const {
        return layout_->memory_display.address.number_in(result_.display);
    }
    bool shows_byte() const { return layout_->memory_display.byte.fits(result_.display); }

private:
    void play(emu::Contact contact, KeyActivity& activity);
    void await_scan(KeyActivity& activity);
    void run_for(emu::Cycle cycles, KeyActivity& activity);
    void measure(const KeyActivity& activity, emu::Cycle released, bool with_scan);
    void look();
    emu::Cycle whole_cycles_in(Time span) const;

    const BoardLayout* layout_;
    KeyTiming timing_;
    sim::TimedBoard board_;
    DisplayReader reader_;
    SlotStream unused_slots_;  // copied for each measurement
    emu::Cycle now_ = 0;       // the board may be part of an instruction further
    KeyResult result_;
    ScanTiming scan_timing_;
};

// The board after all of `keys`.
TypedBoard typed(const BoardLayout& layout, const Prom& prom, const Keys& keys,
                 const KeyTiming& timing, std::optional<std::uint64_t> power_on_seed = {});

}  // namespace kitrig::regress
