#pragma once

#include <optional>
#include <string>
#include <vector>

#include "emu/circuit/fault.hpp"
#include "host/model/profile.hpp"
#include "host/model/report.hpp"

namespace kitrig::validation {

// Whether the chip has ports, and the display and keypad use none of them.
bool has_spare_ports(const emu::Chip& chip, const emu::Circuit& circuit);
// Why no test may drive such ports, or null.
const char* why_spare_ports_are_left_alone(const Profile& profile);

// How advice names --loopback, which is refused beside lab equipment.
std::string loopback_option(const Profile& profile);

// The nets on which something makes edges that a program can ask for.
emu::Nets nets_with_edges(const emu::Circuit& circuit);

// The faults that no program and no keys can bring to a sensed line. It argues from the circuit
// alone and runs nothing, so a weak test cannot excuse its own escapes.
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
    void add_edge_inputs(const emu::Chip& chip, const Profile& profile);
    void add_spare_ports(const emu::Chip& chip, const Profile& profile);
    void add_plug(const emu::Circuit& circuit);
    void add_cpu_inputs(const emu::Circuit& circuit);
    void add_address_lines(const Profile& profile);
    void add_optional_chips(const Profile& profile);

    std::vector<Limit> limits_;
};

}  // namespace kitrig::validation
