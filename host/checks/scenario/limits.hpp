#pragma once

#include <string>

#include "host/base/yaml_document.hpp"
#include "host/model/report.hpp"

namespace kitrig::scenario {

// A range with both ends, of times or of frequencies.
struct Limits {
    enum class Quantity { seconds, hertz };

    Quantity quantity = Quantity::seconds;
    Range range;

    double low() const { return range.low.value_or(0); }
    double high() const { return range.high.value_or(0); }
    std::string text_of(double value) const;
    std::string text() const { return text_of(low()) + " to " + text_of(high()); }
    Measurement measurement(const std::string& name, double value) const;
};

// "90ms to 110ms", "100ms +- 10ms" or "440Hz ± 1%". Throws InputError.
Limits read_limits(const YamlNode& node, Limits::Quantity quantity);

}  // namespace kitrig::scenario
