#pragma once

#include "host/base/yaml_document.hpp"
#include "host/model/report.hpp"

namespace kitrig::acceptance {

struct Limit {
    std::string name;
    std::string unit;
    Range range;
};

// Throws InputError.
std::vector<Limit> read_plan_limits(const YamlNode& node);

// Holds every measurement of the limit's name against it. One that was never made gives `error`.
Check judge_limit(const Limit& limit, const std::vector<Check>& checks);

}  // namespace kitrig::acceptance
