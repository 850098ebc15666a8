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

using std::chrono::milliseconds;

// The probe opens a key by itself after a minute.
constexpr Time longest_hold = std::chrono::seconds(50);
constexpr std::size_t most_keys_in_step = 10'000;
constexpr std::size_t most_keys_together = 4;

// A press that is not the profile's clean one.
struct Touch {
    std::optional<Time> hold;
    Time bounce{0};
};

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

// Gives the time of the last change. A bouncing contact falls back twice.
Time queue_switch(Probe& probe, std::span<const KeyAction> keys, bool closed, Time at,
                  Time bounce) {
    const int changes = bounce > Time{0} ? 5 : 1;
    Time last = at;
    for (int change = 0; change < changes; ++change) {
        Time due = std::max(at + bounce * change / 4, last);
        for (const KeyAction& key : keys) {
            probe.set_contact(due, key.contact.value(), closed == (change % 2 == 0));
            last = due += probe.info().shortest_symbol;
        }
    }
    return last - probe.info().shortest_symbol;
}

// The hold is the time between the bounces.
void touch_keys(ScenarioContext& context, std::span<const KeyAction> keys, const Touch& touch) {
    drive::Session& session = context.session;
    const Profile& profile = session.profile();
    const bool resets = std::any_of(keys.begin(), keys.end(), [](const KeyAction& key) {
        return key.contact == emu::reset_contact;
    });
    const Time usual_hold = session.duration_of(profile.key_timing.hold) +
                            (resets ? profile.reset_timing.press_delay : Time{0});
    const Time start = std::max(session.now(), session.probe().earliest_start());
    const Time down = queue_switch(session.probe(), keys, true, start, touch.bounce);
    const Time up = queue_switch(session.probe(), keys, false,
                                 down + touch.hold.value_or(usual_hold), touch.bounce);
    session.await_contacts();
    session.wait_until(up);
    if (resets) {
        drive::await_start(session);
    }
    session.wait_until(session.now() + session.duration_of(profile.key_timing.gap));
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
                touch_keys(context, {&key, 1}, touch);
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
        touch_keys(context, keys, touch);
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
