#pragma once

#include <array>
#include <optional>
#include <string>

#include "host/checks/regress/board_pair.hpp"
#include "host/model/reference.hpp"
#include "host/model/report.hpp"

namespace kitrig::regress {

// What differs. All but the first are timing.
enum class Aspect { display, key_rate, response, frame, slot };
const std::vector<std::string>& aspect_names();  // in that order

// A key sequence, and what each PROM does with it.
struct Example {
    Aspect aspect = Aspect::display;
    Keys keys;
    std::array<std::string, 2> results;  // such as "E00012 (79 3F 3F 3F 06 5B)" or "2029 cycles"
    std::vector<Step> steps;             // `expected` is the old PROM's display
    bool is_slight = false;              // a timing change that a clock's error could make
    bool is_accepted = false;
};

struct Difference {
    std::vector<Example> examples;  // of one cause
    std::vector<Hunk> cause;        // empty where the PROMs differ too widely to tell
    std::array<std::string, 2> routines;

    bool is_timing() const { return examples.front().aspect != Aspect::display; }
};

// The cycles of a timing aspect, or 0.
emu::Cycle cycles_of(Aspect aspect, const ScanTiming& scan_timing);
bool is_slight_change(emu::Cycle before, emu::Cycle after);

// The two PROMs as the user gave them.
class Revisions {
public:
    Revisions(const BoardLayout& layout, Reference old_one, Reference new_one);

    const Reference& operator[](std::size_t side) const { return references_.at(side); }

    // Empty if they agree. Displays come from the very code of `kitrig keys --probe none`.
    std::optional<Example> compare(Aspect aspect, const Keys& keys) const;

    // The instruction that first reads one of these bytes of the PROM, and its routine.
    std::string routine_at(std::size_t side, const Keys& keys, std::span<const Hunk> bytes) const;

private:
    const BoardLayout& layout_;
    std::array<Reference, 2> references_;
};

// Tells a change in what is shown from one that shows only because the keys come too fast. Empty
// where both PROMs' displays depend on the moment of a press, as when it stops a running loop.
std::optional<Aspect> classify(const SearchState& state, const Keys& keys);

}  // namespace kitrig::regress
