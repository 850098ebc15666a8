#include <fmt/format.h>

#include <algorithm>

#include "host/base/units.hpp"
#include "host/checks/scenario/memory_steps.hpp"

namespace kitrig::scenario {
namespace {

struct TriedKey {
    KeyAction key;
    std::string after;  // the keys after which it changes the display
};

std::vector<TriedKey> read_tried_keys(const StepNode& node, const ScenarioBuilder& builder) {
    std::vector<TriedKey> all;
    for (const KeyTrial& trial : require_monitor(node, builder).key_trials) {
        for (const KeyAction& key : parse_keys(trial.keys, builder.profile)) {
            all.push_back({key, trial.after});
        }
    }
    if (all.empty()) {
        node.value.fail(drive::keys_file + " has no 'key_trials', which this step needs");
    }
    const std::string text = fmt::format("{}", fmt::join(read_step_words(node.value), " "));
    if (text == "all") {
        return all;
    }
    std::vector<TriedKey> chosen;
    for (const KeyAction& key :
         at_line_of(node.value, [&] { return parse_keys(text, builder.profile); })) {
        const auto found =
            std::ranges::find(all, key.contact, [](auto& each) { return each.key.contact; });
        if (found == all.end()) {
            node.value.fail(drive::keys_file + " has no key " + key.name + " in 'key_trials'");
        }
        chosen.push_back(*found);
    }
    return chosen;
}

void learn_key_effect(ScenarioContext& context, const TriedKey& tried) {
    const Display before = context.monitor().display_after("RESET " + tried.after);
    context.monitor().display_after(tried.key.name);
    if (context.display() == before && !context.session.comparison_has_stopped()) {
        throw RigError(fmt::format("{} changes nothing after {}; correct 'key_trials' in {}",
                                   tried.key.name, tried.after, drive::keys_file));
    }
    context.key_effects[tried.key.name] = context.display();
}

// The first other display that is scanned and stays, for it is dark while a key is down.
std::optional<Display> await_other_display(ScenarioContext& context, const Display& before,
                                           Time deadline) {
    constexpr Time steady = std::chrono::milliseconds(100);
    drive::Session& session = context.session;
    while (session.now() < deadline) {
        auto shown = session.read_steady_display(steady);
        if (shown && *shown != before &&
            session.display().has_scanned_since(session.now() - session.display().persistence())) {
            return shown;
        }
    }
    return std::nullopt;
}

void try_real_key(ScenarioContext& context, const TriedKey& tried, Time within) {
    drive::Session& session = context.session;
    const std::string& name = tried.key.name;
    const Display before = context.monitor().display_after("RESET " + tried.after);
    context.person().tell("Press " + name + " on the board.");
    if (session.probe().info().is_virtual) {
        context.monitor().display_after(name);
    }
    const auto shown = await_other_display(context, before, session.now() + within);
    if (!shown) {
        throw StepFailure(fmt::format("the board's own key {} did nothing within {}", name,
                                      duration_text(within)));
    }
    if (const Display& wanted = context.key_effects.at(name); *shown != wanted) {
        throw StepFailure(fmt::format("the board's own key {} gave {}, and the probe's gave {}",
                                      name, context.display_text(*shown),
                                      context.display_text(wanted)));
    }
}

}  // namespace

void read_ask(const StepNode& node, ScenarioBuilder& builder) {
    builder.scenario.needs_operator = true;
    builder.add(node, [question = node.value.text()](ScenarioContext& context) {
        drive::Session& session = context.session;
        std::optional<bool> answer = context.person().ask(question);
        while (!answer && !session.comparison_has_stopped()) {
            session.wait_until(session.now() + std::chrono::milliseconds(50));
            answer = context.person().ask(question);
        }
        if (answer) {
            context.note_fact({question, *answer ? "yes" : "no"});
        }
        if (!answer.value_or(false)) {
            throw StepFailure("the operator answered no: " + question);
        }
        context.watch_from_now();
    });
}

// The probe cannot time a finger, so it presses each key itself in lockstep, and the real key must
// then give the same display.
void read_ask_keys(const StepNode& node, ScenarioBuilder& builder) {
    builder.scenario.needs_operator = true;
    const std::vector<TriedKey> keys = read_tried_keys(node, builder);
    const Time within = node.time("within").value_or(std::chrono::seconds(30));
    builder.add(node, [keys](ScenarioContext& context) {
        for (const TriedKey& tried : keys) {
            if (!context.session.comparison_has_stopped()) {
                learn_key_effect(context, tried);
            }
        }
    });
    const auto try_all = [keys, within](ScenarioContext& context) {
        for (const TriedKey& tried : keys) {
            try_real_key(context, tried, within);
        }
        context.note_fact({"Keys pressed by hand", context.session.probe().info().is_virtual
                                                       ? "none: the probe stood in for the operator"
                                                       : std::to_string(keys.size())});
    };
    builder.add(node, try_all, ScenarioStep::Kind::outside_lockstep);
}

}  // namespace kitrig::scenario
