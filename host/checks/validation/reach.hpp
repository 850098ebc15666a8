#pragma once

#include <optional>
#include <string>
#include <vector>

#include "emu/circuit/fault.hpp"
#include "host/model/report.hpp"

namespace kitrig::validation {

// The pins on which something makes edges that a program can ask for.
emu::Pins pins_with_edges(const Profile& profile);

// The faults that no program and no keys can bring to a sensed line. It argues from the profile's
// wiring alone and runs nothing, so a weak test cannot excuse its own escapes.
class Reach {
public:
    explicit Reach(const Profile& profile);

    // What the fault leaves untested, if it is beyond reach.
    std::optional<NotTested> limit_for(const emu::Fault& fault) const;
    // All that such faults leave untested. A missing chip is not among it: its own part says so.
    std::vector<NotTested> untested() const;

private:
    struct Limit {
        NotTested untested;
        std::vector<emu::Fault> faults;
        bool is_listed = true;
    };

    void add(Limit limit);
    void add_user_pins(const Profile& profile);
    void add_edge_inputs(const Profile& profile);
    void add_cpu_inputs(const Profile& profile);
    void add_address_lines(const Profile& profile);
    void add_optional_chips(const Profile& profile);

    std::vector<Limit> limits_;
};

}  // namespace kitrig::validation
