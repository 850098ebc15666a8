#include "host/io/reports/json_report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace kitrig::reports {
namespace {

using Json = nlohmann::ordered_json;

constexpr int json_format = 1;

Json display_json(const Display& display, const Report& report) {
    if (display.empty()) {
        return nullptr;
    }
    return {{"segments", segments_text(display)}, {"text", report.text_of(display)}};
}

Json divergence_json(const std::optional<Divergence>& divergence, const Report& report) {
    if (!divergence) {
        return nullptr;
    }
    return {{"step", divergence->step},
            {"key", divergence->key},
            {"seconds", to_seconds(divergence->time)},
            {"cause", divergence->cause},
            {"expected", display_json(divergence->expected, report)},
            {"observed", display_json(divergence->observed, report)},
            {"reference_pc", fmt::format("{:04X}", divergence->reference_pc)},
            {"reference_code", divergence->reference_code}};
}

Json measurement_json(const Measurement& measurement) {
    return {{"name", measurement.name},
            {"value", measurement.value},
            {"unit", measurement.unit},
            {"low", measurement.limits.low ? Json(*measurement.limits.low) : Json()},
            {"high", measurement.limits.high ? Json(*measurement.limits.high) : Json()}};
}

Json step_json(const Step& step, const Report& report) {
    return {{"label", step.label},
            {"seconds", to_seconds(step.start)},
            {"expected", display_json(step.expected, report)},
            {"observed", display_json(step.observed, report)}};
}

template <typename Item, typename Convert>
Json array_json(const std::vector<Item>& items, const Convert& convert) {
    Json array = Json::array();
    for (const Item& item : items) {
        array.push_back(convert(item));
    }
    return array;
}

Json fact_json(const Fact& fact) {
    return {{"label", fact.label}, {"value", fact.value}};
}

Json check_json(const Check& check, const Report& report) {
    return {{"name", check.name},
            {"verdict", verdict_name(check.verdict)},
            {"detail", check.detail},
            {"facts", array_json(check.facts, fact_json)},
            {"measurements", array_json(check.measurements, measurement_json)},
            {"divergence", divergence_json(check.divergence, report)},
            {"steps",
             array_json(check.steps, [&](const Step& step) { return step_json(step, report); })}};
}

Json suspect_json(const Suspect& suspect) {
    return {{"fault", suspect.fault_id},
            {"part", suspect.part},
            {"evidence", suspect.evidence},
            {"measure_next", suspect.measure_next}};
}

Json not_tested_json(const NotTested& item) {
    return {{"what", item.what}, {"why", item.why}};
}

}  // namespace

std::string json_report(const Report& report) {
    const Check* deciding = report.deciding_check();
    const Json json = {
        {"format", json_format},
        {"verdict", verdict_name(report.verdict())},
        {"cause", deciding != nullptr ? Json(deciding->detail) : Json()},
        {"virtual", report.is_virtual},
        {"command", report.command},
        {"board", report.board},
        {"rom", report.rom},
        {"probe", report.probe},
        {"facts", array_json(report.facts, fact_json)},
        {"board_seconds", to_seconds(report.board_time)},
        {"suspects",
         array_json(report.suspects, [](const Suspect& each) { return each.fault_id; })},
        {"diagnosis", array_json(report.suspects, suspect_json)},
        {"divergence",
         deciding != nullptr ? divergence_json(deciding->divergence, report) : Json()},
        {"not_tested", array_json(report.not_tested, not_tested_json)},
        {"checks",
         array_json(report.checks, [&](const Check& check) { return check_json(check, report); })}};
    // A path need not be UTF-8.
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace kitrig::reports
