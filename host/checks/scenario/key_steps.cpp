#include <fmt/format.h>

#include <algorithm>

#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/checks/scenario/context.hpp"
#include "host/checks/scenario/scenario_builder.hpp"
#include "host/drive/typist.hpp"
#include "host/model/control_setting.hpp"

namespace kitrig::scenario {
namespace {

using drive::Touch;
using std::chrono::milliseconds;

// The probe opens a key by itself after a minute.
constexpr Time longest_hold = std::chrono::seconds(50);
constexpr std::size_t most_keys_in_step = 10'000;
constexpr std::size_t most_keys_together = 4;

Touch read_touch(const StepNode& node) {
    const Touch touch{node.time("for"), node.time("bounce").value_or(Time{0})};
    if (touch.hold &&
        (*touch.hold < std::chrono::microseconds(100) || *touch.hold > longest_hold)) {
        node.whole.at("for").fail("a contact can be held for 100 us to 50 s");
    }
    if (node.option("bounce") != nullptr &&
        (touch.bounce < milliseconds(1) || touch.bounce > milliseconds(50))) {
        node.whole.at("bounce").fail("'bounce' must be from 1 ms to 50 ms");
    }
    return touch;
}

std::vector<KeyAction> read_step_keys(const YamlNode& node, const Profile& profile) {
    const std::string text = fmt::format("{}", fmt::join(read_step_words(node), " "));
    auto keys = at_line_of(node, [&] { return parse_keys(text, profile); });
    if (keys.size() > most_keys_in_step) {
        node.fail(fmt::format("a step may press at most {} keys", most_keys_in_step));
    }
    for (const KeyAction& key : keys) {
        if (key.wait > std::chrono::hours(1)) {
            node.fail("a wait may be at most 60 min");
        }
    }
    return keys;
}

void check_chord(const YamlNode& node, const std::vector<KeyAction>& keys) {
    emu::Contacts seen = 0;
    for (const KeyAction& key : keys) {
        if (!key.contact || (seen & emu::contact_bit(*key.contact)) != 0 || keys.size() < 2 ||
            keys.size() > most_keys_together) {
            node.fail(fmt::format("'together' takes 2 to {} different keys", most_keys_together));
        }
        seen |= emu::contact_bit(*key.contact);
    }
}

void add_presses(const StepNode& node, ScenarioBuilder& builder, const std::vector<KeyAction>& keys,
                 const Touch& touch) {
    const auto press = [keys, touch](ScenarioContext& context) {
        drive::Session& session = context.session;
        context.watch_from_now();
        if (!touch.hold && touch.bounce == Time{0}) {
            return drive::type_keys(session, keys, session.profile().key_timing);
        }
        for (const KeyAction& key : keys) {
            if (session.comparison_has_stopped()) {
                return;
            }
            if (key.contact) {
                drive::touch_keys(session, {&key, 1}, touch);
            } else {
                drive::type_keys(session, {&key, 1}, session.profile().key_timing);
            }
        }
    };
    // A RESET that is too short might not be one.
    const bool resets = keys.front().contact == emu::reset_contact && !touch.hold;
    builder.add(node, press,
                resets ? ScenarioStep::Kind::begins_with_reset : ScenarioStep::Kind::in_lockstep);
}

}  // namespace

void read_press(const StepNode& node, ScenarioBuilder& builder) {
    const std::vector<KeyAction> keys = read_step_keys(node.value, builder.profile);
    const Touch touch = read_touch(node);
    const YamlNode* together = node.option("together");
    if (together == nullptr || !together->boolean()) {
        return add_presses(node, builder, keys, touch);
    }
    check_chord(node.value, keys);
    builder.add(node, [keys, touch](ScenarioContext& context) {
        context.watch_from_now();
        drive::touch_keys(context.session, keys, touch);
    });
}

void read_pulse(const StepNode& node, ScenarioBuilder& builder) {
    std::vector<KeyAction> lines;
    for (const std::string& name : read_step_words(node.value)) {
        const emu::Contacts contacts = at_line_of(node.value, [&] {
            return parse_control_setting(name + "=0", builder.profile).switched;
        });
        if (!std::has_single_bit(contacts)) {
            node.value.fail(in_quotes(name) + " is not a single button or switch");
        }
        lines.push_back({to_upper(name), std::countr_zero(contacts)});
    }
    Touch touch = read_touch(node);
    touch.hold = touch.hold.value_or(milliseconds(10));
    add_presses(node, builder, lines, touch);
}

void read_set(const StepNode& node, ScenarioBuilder& builder) {
    std::vector<KeyAction> settings;
    for (const YamlNode& field : node.value.fields()) {
        std::string token = field.key() + "=" + field.text();
        std::erase(token, ' ');
        settings.push_back(
            at_line_of(field, [&] { return parse_control_setting(token, builder.profile); }));
    }
    if (settings.empty()) {
        node.value.fail("'set' is empty");
    }
    add_presses(node, builder, settings, {});
}

void read_wait(const StepNode& node, ScenarioBuilder& builder) {
    builder.add(node, [span = read_step_time(node.value)](ScenarioContext& context) {
        context.session.wait_until(context.session.now() + span);
        context.watch_from_now();
    });
}

void read_expect(const StepNode& node, ScenarioBuilder& builder) {
    const std::string& text = node.value.text();
    const DisplayPattern pattern = at_line_of(node.value, [&] {
        return DisplayPattern(text, builder.profile.display.digit_lines.size());
    });
    const std::optional<Time> within = node.time("within");
    const Time hold = node.time("for").value_or(Time{0});
    builder.add(node, [pattern, within, hold](ScenarioContext& context) {
        drive::Session& session = context.session;
        const auto fits = [&] { return pattern.fits(context.display()); };
        const auto refuse = [&](const std::string& when) {
            context.note_display(pattern);
            throw StepFailure(fmt::format("expected {}{} the display shows {}", pattern.text(),
                                          when, context.display_text(context.display())));
        };
        if (!within) {
            session.wait_one_frame();
        }
        if (!session.wait_for(fits, session.now() + within.value_or(Time{0}))) {
            refuse(within ? " within " + duration_text(*within) + ", but" : ", but");
        }
        const Time since = session.now();
        if (session.wait_for([&] { return !fits(); }, since + hold)) {
            refuse(fmt::format(" for {}, but after {}", duration_text(hold),
                               duration_text(session.now() - since)));
        }
        context.note_display(pattern);
    });
}

}  // namespace kitrig::scenario
