#pragma once

#include <map>
#include <optional>
#include <vector>

#include "host/checks/doctor/key_response.hpp"
#include "host/model/reference.hpp"
#include "host/sim/harness.hpp"

namespace kitrig::doctor {

struct WiringResult {
    enum class Kind {
        right,
        miswired,     // `harness` explains everything that was seen
        no_reset,     // the display runs on while RESET is closed
        no_scan,      // the lines show no display
        unexplained,  // no wiring explains what was seen
    };

    Kind kind = Kind::right;
    sim::Harness harness{};
    std::vector<sim::Wire> unconfirmed{};  // these could be otherwise, and all would look the same
    std::vector<sim::Wire> always_low{};   // sense wires that should have been high at some time
    std::vector<emu::Contact> odd_keys{};  // these showed something else than the reference
    std::size_t pressed_keys = 0;
    // The longest that the CPU took to leave reset after the contact opened, if it was seen to.
    std::optional<Time> reset_lag{};
};

// Presses each key whose effect after RESET is certain, and finds the harness through which the
// reference would look as the board did.
class WiringCheck {
public:
    // Throws InputError if the reference shows no steady display after RESET.
    explicit WiringCheck(Reference reference);

    // Throws RigError.
    WiringResult run(Probe& probe) const;

private:
    using Responses = std::map<std::optional<emu::Contact>, KeyResponse>;

    // The lines that select a row of keys light nothing, so they are known only by their steps
    // during the search for a key.
    struct Misfit {
        int display = 0;
        int steps = 0;

        bool is_clearly_below(const Misfit& other) const;
    };

    Misfit misfit(const sim::Harness& harness, std::optional<emu::Contact> key,
                  const KeyResponse& seen) const;
    Misfit misfit(const sim::Harness& harness, const Responses& seen) const;
    std::optional<Time> longest_reset_lag(const Responses& seen) const;
    sim::Harness best_fit(const Responses& seen) const;
    WiringResult explain(const Responses& seen) const;

    Reference reference_;
    std::size_t digits_;
    emu::Lines display_lines_;
    Responses expected_;
};

}  // namespace kitrig::doctor
