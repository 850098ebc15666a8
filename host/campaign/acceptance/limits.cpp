#include "host/campaign/acceptance/limits.hpp"

#include <cmath>

#include "host/io/reports/wording.hpp"

namespace kitrig::acceptance {
namespace {

Measurement read_frequency_limit(const YamlNode& node) {
    Measurement limit{node.key(), 0, "Hz"};
    node.allow_only({"min", "max"});
    const auto bound = [&](const char* key) {
        const YamlNode* field = node.find(key);
        return field != nullptr ? std::optional(field->frequency()) : std::nullopt;
    };
    limit.low = bound("min");
    limit.high = bound("max");
    if (!limit.low && !limit.high) {
        node.fail("a limit needs min, max or both");
    }
    if (limit.low && limit.high && *limit.low > *limit.high) {
        node.fail("min is above max, so no board could pass");
    }
    return limit;
}

}  // namespace

std::vector<Measurement> read_plan_limits(const YamlNode& node) {
    std::vector<Measurement> limits;
    for (const YamlNode& field : node.allow_only({"clock"}).fields()) {
        limits.push_back(read_frequency_limit(field));
    }
    return limits;
}

Check judge_limit(const Measurement& limit, const std::vector<Check>& checks) {
    Check judged{"limit on " + limit.name, Verdict::error, "no check measured it"};
    for (const Check& check : checks) {
        for (const Measurement& made : check.measurements) {
            if (made.name != limit.name || made.unit != limit.unit) {
                continue;
            }
            const Measurement held{made.name, made.value, made.unit, limit.low, limit.high};
            const bool is_within = held.value >= limit.low.value_or(-HUGE_VAL) &&
                                   held.value <= limit.high.value_or(HUGE_VAL);
            if (!is_within) {
                return {judged.name,
                        Verdict::fail,
                        reports::value_text(held) + " is outside the plan (" +
                            reports::limits_text(held) + ")",
                        {},
                        {held}};
            }
            if (judged.measurements.empty()) {
                judged = {judged.name, Verdict::pass, "within the plan's limits", {}, {held}};
            }
        }
    }
    return judged;
}

}  // namespace kitrig::acceptance
