#include "host/campaign/acceptance/limits.hpp"

#include "host/io/reports/wording.hpp"

namespace kitrig::acceptance {
namespace {

Limit read_frequency_limit(const YamlNode& node) {
    node.allow_only({"min", "max"});
    const auto bound = [&](const char* key) {
        const YamlNode* field = node.find(key);
        return field != nullptr ? std::optional(field->frequency()) : std::nullopt;
    };
    const Range range{bound("min"), bound("max")};
    if (!range.low && !range.high) {
        node.fail("a limit needs min, max or both");
    }
    if (range.low && range.high && *range.low > *range.high) {
        node.fail("min is above max, so no board could pass");
    }
    return {node.key(), "Hz", range};
}

}  // namespace

std::vector<Limit> read_plan_limits(const YamlNode& node) {
    std::vector<Limit> limits;
    for (const YamlNode& field : node.allow_only({"clock"}).fields()) {
        limits.push_back(read_frequency_limit(field));
    }
    return limits;
}

Check judge_limit(const Limit& limit, const std::vector<Check>& checks) {
    Check judged{"limit on " + limit.name, Verdict::error, "no check measured it"};
    for (const Check& check : checks) {
        for (const Measurement& made : check.measurements) {
            if (made.name != limit.name || made.unit != limit.unit) {
                continue;
            }
            const Measurement held{made.name, made.value, made.unit, limit.range};
            if (!limit.range.contains(made.value)) {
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
