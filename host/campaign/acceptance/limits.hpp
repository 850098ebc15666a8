#pragma once

#include "host/base/yaml_document.hpp"
#include "host/model/report.hpp"

namespace kitrig::acceptance {

// A limit is a Measurement without a value. Throws InputError.
std::vector<Measurement> read_plan_limits(const YamlNode& node);

// Holds every measurement of the limit's name against it. One that was never made gives `error`.
Check judge_limit(const Measurement& limit, const std::vector<Check>& checks);

}  // namespace kitrig::acceptance
