#pragma once

#include <map>
#include <set>
#include <string>

namespace kitrig::test {

// The pins that are joined, each as "U4.18".
using Net = std::set<std::string>;

struct Part {
    std::string value;
    std::string makers_number;
    std::map<std::string, std::string> pin_names;  // by number
};

// hw/probe/probe.kicad_sch, with its nets worked out from the positions of pins, wires and labels.
struct Schematic {
    std::map<std::string, Part> parts;
    std::set<Net> nets;

    // The pin of this name, as "U4.18".
    std::string pin(const std::string& reference, const std::string& name) const;
    const Net& net_of(const std::string& pin) const;
    bool joins(const std::string& pin, const std::string& other) const;
    // The value of the one resistor between two pins' nets, or "".
    std::string resistor_between(const std::string& pin, const std::string& other) const;
};

const Schematic& probe_schematic();

}  // namespace kitrig::test
