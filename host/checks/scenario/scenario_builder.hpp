#pragma once

#include <map>
#include <memory>

#include "emu/base/memory_image.hpp"
#include "host/checks/scenario/scenario.hpp"
#include "host/drive/keylink/address_set.hpp"

namespace kitrig::scenario {

// One entry of `steps`: the field that names its kind, and the fields beside that.
struct StepNode {
    const YamlNode& whole;
    const YamlNode& value;
    std::string kind;

    const YamlNode* option(std::string_view name) const {
        return whole.is_map() ? whole.find(name) : nullptr;
    }
    std::optional<Time> time(std::string_view name) const;
};

// What the readers of steps share.
struct ScenarioBuilder {
    const ScenarioFile& file;
    const Profile& profile;
    Scenario scenario{};
    std::map<std::string, int> symbols{};
    emu::MemoryImage latest_program{};
    std::shared_ptr<emu::MemoryImage> latest_load{};  // which neighbouring loads share
    std::size_t end_of_latest_load = 0;               // in scenario.sequence
    keylink::AddressSet written{};
    keylink::AddressSet used{};

    void add(const StepNode& node, std::function<void(ScenarioContext&)> perform,
             ScenarioStep::Kind kind = ScenarioStep::Kind::in_lockstep);
};

// A span of time within the limit for scenarios.
Time read_step_time(const YamlNode& node);
// "01 02" and [01, 02] give the same words. There is at least one.
std::vector<std::string> read_step_words(const YamlNode& node);

// One reader for each kind of step. They throw InputError.
void read_press(const StepNode& node, ScenarioBuilder& builder);
void read_set(const StepNode& node, ScenarioBuilder& builder);
void read_pulse(const StepNode& node, ScenarioBuilder& builder);
void read_wait(const StepNode& node, ScenarioBuilder& builder);
void read_expect(const StepNode& node, ScenarioBuilder& builder);

void read_load(const StepNode& node, ScenarioBuilder& builder);
void read_write(const StepNode& node, ScenarioBuilder& builder);
void read_run(const StepNode& node, ScenarioBuilder& builder);
void read_stop_within(const StepNode& node, ScenarioBuilder& builder);
void read_registers(const StepNode& node, ScenarioBuilder& builder);
void read_memory(const StepNode& node, ScenarioBuilder& builder);

void read_pattern(const StepNode& node, ScenarioBuilder& builder);
void read_frequency(const StepNode& node, ScenarioBuilder& builder);
void read_duration(const StepNode& node, ScenarioBuilder& builder);
void read_notes(const StepNode& node, ScenarioBuilder& builder);

void read_ask(const StepNode& node, ScenarioBuilder& builder);
void read_ask_keys(const StepNode& node, ScenarioBuilder& builder);

// Loads the scenario's `program`, or the one that stands in for it.
void read_main_program(const std::optional<std::string>& stand_in, ScenarioBuilder& builder);

}  // namespace kitrig::scenario
