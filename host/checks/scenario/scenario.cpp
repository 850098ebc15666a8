#include "host/checks/scenario/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "host/base/words.hpp"
#include "host/checks/scenario/scenario_builder.hpp"
#include "host/drive/keylink/link_code.hpp"

namespace kitrig::scenario {
namespace {

constexpr long most_rounds = 10'000;
constexpr std::size_t most_expanded_steps = 100'000;

struct StepKind {
    std::string name;
    YamlNode::Words options;
    void (*read)(const StepNode&, ScenarioBuilder&);
};

void read_repeat(const StepNode& node, ScenarioBuilder& builder);

const std::vector<StepKind>& step_kinds() {
    static const std::vector<StepKind> kinds = {
        {"press", {"for", "bounce", "together"}, read_press},
        {"expect", {"within", "for"}, read_expect},
        {"wait", {}, read_wait},
        {"load", {"address"}, read_load},
        {"write", {}, read_write},
        {"run", {}, read_run},
        {"stop_within", {}, read_stop_within},
        {"registers", {}, read_registers},
        {"memory", {}, read_memory},
        {"set", {}, read_set},
        {"pulse", {"for", "bounce"}, read_pulse},
        {"pattern", {"on", "within", "each", "for"}, read_pattern},
        {"frequency", {"on", "over"}, read_frequency},
        {"duration", {"on", "value", "within"}, read_duration},
        {"notes", {"on", "over", "each"}, read_notes},
        {"ask", {}, read_ask},
        {"ask_keys", {"within"}, read_ask_keys},
        {"repeat", {"steps"}, read_repeat},
    };
    return kinds;
}

const StepKind* find_step_kind(const std::string& name) {
    const auto found = std::ranges::find(step_kinds(), name, &StepKind::name);
    return found == step_kinds().end() ? nullptr : &*found;
}

[[noreturn]] void refuse_step(const YamlNode& node, const std::string& word) {
    YamlNode::Words names;
    for (const StepKind& kind : step_kinds()) {
        names.push_back(kind.name);
        if (std::count(kind.options.begin(), kind.options.end(), word) != 0) {
            node.fail(in_quotes(word) + " belongs to the step above it; leave out its dash");
        }
    }
    const std::string hint = did_you_mean(word, names);
    node.fail("unknown step " + in_quotes(word) +
              (hint.empty() ? fmt::format("; the steps are {}", fmt::join(names, ", ")) : hint));
}

void read_one_step(const YamlNode& node, ScenarioBuilder& builder) {
    if (node.is_text() && node.text() == "run") {
        return read_run({node, node, "run"}, builder);
    }
    if (node.is_text()) {
        const std::string word = node.text().substr(0, node.text().find_first_of(" :"));
        if (find_step_kind(word) == nullptr) {
            refuse_step(node, word);
        }
        node.fail(in_quotes(word) + " must be followed by a colon, a space and its value");
    }
    if (!node.is_map() || node.fields().empty()) {
        node.fail("a step is written like '- press: RESET'");
    }
    const StepKind* kind = nullptr;
    for (const YamlNode& field : node.fields()) {
        if (const StepKind* named = find_step_kind(field.key())) {
            if (kind != nullptr) {
                field.fail(in_quotes(field.key()) + " is a step of its own; put a dash before it");
            }
            kind = named;
        }
    }
    if (kind == nullptr) {
        refuse_step(node.fields().front(), node.fields().front().key());
    }
    YamlNode::Words fields = kind->options;
    fields.insert(fields.begin(), kind->name);
    kind->read({node.allow_only(fields), node.at(kind->name), kind->name}, builder);
}

void read_step_list(const YamlNode& list, ScenarioBuilder& builder) {
    for (const YamlNode& step : list.items(1, most_expanded_steps)) {
        read_one_step(step, builder);
    }
}

void check_step_count(const YamlNode& node, std::size_t count) {
    if (count > most_expanded_steps) {
        node.fail(fmt::format("with its repeats, a scenario may have at most {} steps",
                              most_expanded_steps));
    }
}

void read_repeat(const StepNode& node, ScenarioBuilder& builder) {
    const long rounds = node.value.integer(1, most_rounds);
    std::vector<Scenario::ExpandedStep>& sequence = builder.scenario.sequence;
    const std::size_t first = sequence.size();
    // Neighbouring loads are made as one, but not across the edge of a repeat.
    builder.end_of_latest_load = 0;
    read_step_list(node.whole.at("steps"), builder);
    builder.end_of_latest_load = 0;
    const std::vector<Scenario::ExpandedStep> body(sequence.begin() + static_cast<long>(first),
                                                   sequence.end());
    check_step_count(node.value, first + body.size() * rounds);
    sequence.resize(first);
    for (long round = 1; round <= rounds; ++round) {
        for (const Scenario::ExpandedStep& expanded : body) {
            sequence.push_back({expanded.step, expanded.round != 0 ? expanded.round : round});
        }
    }
}

}  // namespace

Time read_step_time(const YamlNode& node) {
    const Time span = node.duration();
    if (span > std::chrono::hours(1)) {
        node.fail(in_quotes(node.key()) + " may be at most 60 min");
    }
    return span;
}

std::vector<std::string> read_step_words(const YamlNode& node) {
    std::vector<std::string> words;
    for (const YamlNode& item : node.is_list() ? node.items() : std::vector{node}) {
        std::istringstream text(item.text());
        for (std::string word; text >> word;) {
            words.push_back(word);
        }
    }
    if (words.empty()) {
        node.fail(in_quotes(node.key()) + " is empty");
    }
    return words;
}

std::optional<Time> StepNode::time(std::string_view name) const {
    const YamlNode* node = option(name);
    return node != nullptr ? std::optional(read_step_time(*node)) : std::nullopt;
}

void ScenarioBuilder::add(const StepNode& node, std::function<void(ScenarioContext&)> perform,
                          ScenarioStep::Kind kind) {
    check_step_count(node.value, scenario.sequence.size() + 1);
    scenario.sequence.push_back({scenario.steps.size()});
    scenario.steps.push_back(
        {fmt::format("line {}, {}", node.value.line(), node.kind), std::move(perform), kind});
}

Scenario check_scenario(const ScenarioFile& file, const Profile& profile,
                        const std::optional<std::string>& program) {
    ScenarioBuilder builder{file, profile};
    builder.scenario.name = file.name;
    builder.scenario.judges_program = program.has_value();
    if (!file.is_builtin) {
        builder.scenario.input_files.push_back(file.path);
    }
    read_main_program(program, builder);
    read_step_list(file.root.at("steps"), builder);
    if (builder.latest_load) {
        builder.scenario.link_address = keylink::best_fit(
            keylink::user_ram(profile), keylink::LinkCode::size_on(profile), builder.used);
    }
    return std::move(builder.scenario);
}

}  // namespace kitrig::scenario
