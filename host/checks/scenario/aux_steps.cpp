#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <deque>

#include "host/base/units.hpp"
#include "host/base/words.hpp"
#include "host/checks/scenario/context.hpp"
#include "host/checks/scenario/notes.hpp"
#include "host/checks/scenario/scenario_builder.hpp"

namespace kitrig::scenario {
namespace {

using Level = AuxWatch::Level;
using Quantity = Limits::Quantity;

constexpr Time usual_patience = std::chrono::seconds(1);

// Each device and the header as a whole, and then each of their lines.
std::vector<emu::Indicator> watchable_lines(const Profile& profile) {
    std::vector<emu::Indicator> all = profile.lab.indicators;
    emu::Indicator header{"AUX"};
    header.lines = emu::bits_in(profile.wired_aux_lines());
    if (!header.lines.empty()) {
        all.push_back(header);
    }
    for (const emu::Indicator& whole : std::vector(all)) {
        for (std::size_t bit = 0; bit < whole.lines.size(); ++bit) {
            all.push_back({whole.name + std::to_string(bit),
                           whole.kind,
                           {whole.lines[bit]},
                           whole.is_active_high});
        }
    }
    return all;
}

emu::Indicator read_watched_lines(const StepNode& node, const Profile& profile) {
    const std::vector<emu::Indicator> all = watchable_lines(profile);
    if (all.empty()) {
        node.value.fail(profile.name +
                        " has nothing on the auxiliary lines; choose a board with "
                        "'equipment' or 'aux' in its profile");
    }
    if (node.option("on") == nullptr && profile.lab.indicators.size() <= 1) {
        return all.front();
    }
    const YamlNode& name = node.whole.at("on");
    std::vector<std::string> names;
    for (const emu::Indicator& lines : all) {
        if (to_upper(lines.name) == to_upper(name.text())) {
            return lines;
        }
        names.push_back(lines.name);
    }
    name.fail(fmt::format("unknown lines {}{}; {} has {}", in_quotes(name.text()),
                          did_you_mean(name.text(), names), profile.name, fmt::join(names, " ")));
}

unsigned read_line_value(const YamlNode& node, const std::string& word,
                         const emu::Indicator& lines) {
    const auto value = parse_address(word);
    const unsigned most = (1U << lines.lines.size()) - 1;
    if (!value || *value > most) {
        node.fail(fmt::format("{} takes hex values from 0 to {:X}, not {}", lines.name, most,
                              in_quotes(word)));
    }
    return *value;
}

std::optional<Limits> read_each_limits(const StepNode& node) {
    const YamlNode* each = node.option("each");
    return each != nullptr ? std::optional(read_limits(*each, Quantity::seconds)) : std::nullopt;
}

struct LinePattern {
    emu::Indicator lines;
    std::vector<unsigned> values;
    Time within{0};
    std::optional<Limits> each;
    Time hold{0};

    void operator()(ScenarioContext& context) const {
        // A single value is the present one, not one that has gone by.
        if (values.size() == 1) {
            context.watch_from_now();
        }
        AuxWatch watch(context.session, context.aux, lines);
        const std::deque<Level> found = find(watch, context.session.now() + within);
        for (std::size_t index = 1; each && index + 1 < found.size(); ++index) {
            context.measure(fmt::format("the time of {} at {:02X}", lines.name, values[index]),
                            to_seconds(found[index + 1].start - found[index].start), *each);
        }
        const Time since = watch.level().start;
        if (watch.advance(since + hold)) {
            throw StepFailure(fmt::format("expected {} at {:02X} for {}, but after {} it is {:02X}",
                                          lines.name, values.back(), duration_text(hold),
                                          duration_text(watch.level().start - since),
                                          watch.level().value));
        }
        context.aux.forget_before(since + hold);
    }

    std::deque<Level> find(AuxWatch& watch, Time deadline) const {
        constexpr std::size_t most_shown = 20;
        std::deque<Level> latest;
        std::vector<unsigned> seen;
        do {
            latest.push_back(watch.level());
            if (latest.size() > values.size()) {
                latest.pop_front();
            }
            if (std::ranges::equal(values, latest, {}, {}, &Level::value)) {
                return latest;
            }
            if (seen.size() <= most_shown) {
                seen.push_back(watch.level().value);
            }
        } while (watch.advance(deadline));
        throw StepFailure(
            fmt::format("expected {:02X} on {} within {}, but saw {:02X}{}", fmt::join(values, " "),
                        lines.name, duration_text(within),
                        fmt::join(std::span(seen).first(std::min(seen.size(), most_shown)), " "),
                        seen.size() > most_shown ? " and more" : ""));
    }
};

// From the first rise above zero to the last.
double mean_frequency(ScenarioContext& context, const emu::Indicator& lines, Time over) {
    context.watch_from_now();
    const Time end = context.session.now() + over;
    AuxWatch watch(context.session, context.aux, lines);
    long rises = 0;
    Time first{0};
    Time last{0};
    for (unsigned before = watch.level().value; watch.advance(end); before = watch.level().value) {
        if (before == 0) {
            last = watch.level().start;
            first = rises++ == 0 ? last : first;
        }
    }
    context.watch_from_now();
    // A burst must not pass for a wave that lasts.
    const Time silence = std::max(first - (end - over), end - last);
    if (rises < 2 || silence > 2 * (last - first) / (rises - 1)) {
        throw StepFailure(fmt::format("{} does not oscillate throughout {}: it rose {} times",
                                      lines.name, duration_text(over), rises));
    }
    return static_cast<double>(rises - 1) / to_seconds(last - first);
}

std::vector<std::string> read_note_names(const YamlNode& node) {
    std::vector<std::string> known;
    for (double hertz = 27.5; hertz < 16'000; hertz *= std::exp2(1.0 / 12)) {
        known.push_back(Note{.hertz = hertz}.name());
    }
    std::vector<std::string> names = read_step_words(node);
    for (std::string& name : names) {
        if (std::count(known.begin(), known.end(), to_upper(name)) == 0) {
            node.fail("unknown note " + in_quotes(name) + "; write notes like A4 or C#5");
        }
        name = to_upper(name);
    }
    return names;
}

std::vector<Note> listen(ScenarioContext& context, const emu::Indicator& lines, Time over) {
    const Time end = context.session.now() + over;
    AuxWatch watch(context.session, context.aux, lines);
    tapes::LevelTrace drive;
    do {
        drive.set(to_seconds(watch.level().start), std::popcount(watch.level().value));
    } while (watch.advance(end));
    drive.end = to_seconds(end);
    context.watch_from_now();
    return measure_notes(drive);
}

}  // namespace

void read_pattern(const StepNode& node, ScenarioBuilder& builder) {
    LinePattern pattern{read_watched_lines(node, builder.profile)};
    for (const std::string& word : read_step_words(node.value)) {
        pattern.values.push_back(read_line_value(node.value, word, pattern.lines));
    }
    if (std::adjacent_find(pattern.values.begin(), pattern.values.end()) != pattern.values.end()) {
        node.value.fail("a value cannot follow itself, since no line would change");
    }
    pattern.each = read_each_limits(node);
    if (pattern.each && pattern.values.size() < 3) {
        node.whole.at("each").fail(
            "'each' times the values between the first and the last, so it "
            "needs three or more");
    }
    const double length =
        pattern.each ? pattern.each->high() * static_cast<double>(pattern.values.size()) : 0;
    pattern.within = node.time("within").value_or(usual_patience + from_seconds(length));
    pattern.hold = node.time("for").value_or(Time{0});
    builder.add(node, pattern);
}

void read_frequency(const StepNode& node, ScenarioBuilder& builder) {
    const emu::Indicator lines = read_watched_lines(node, builder.profile);
    const Limits limits = read_limits(node.value, Quantity::hertz);
    const Time over = node.time("over").value_or(from_seconds(std::max(0.1, 4 / limits.low())));
    builder.add(node, [lines, limits, over](ScenarioContext& context) {
        context.measure("the frequency of " + lines.name, mean_frequency(context, lines, over),
                        limits);
    });
}

void read_duration(const StepNode& node, ScenarioBuilder& builder) {
    const emu::Indicator lines = read_watched_lines(node, builder.profile);
    const Limits limits = read_limits(node.value, Quantity::seconds);
    const YamlNode* given = node.option("value");
    const unsigned value = given != nullptr ? read_line_value(*given, given->text(), lines) : 1;
    const Time within =
        node.time("within").value_or(usual_patience + from_seconds(2 * limits.high()));
    builder.add(node, [lines, limits, value, within](ScenarioContext& context) {
        AuxWatch watch(context.session, context.aux, lines);
        const Time deadline = context.session.now() + within;
        do {
            if (!watch.advance(deadline)) {
                throw StepFailure(fmt::format("{} did not change to {:02X} within {}", lines.name,
                                              value, duration_text(within)));
            }
        } while (watch.level().value != value);
        const Time start = watch.level().start;
        if (!watch.advance(start + from_seconds(2 * limits.high()))) {
            throw StepFailure(fmt::format("{} is still {:02X} after {}, outside {}", lines.name,
                                          value, limits.text_of(2 * limits.high()), limits.text()));
        }
        context.measure(fmt::format("the time of {} at {:02X}", lines.name, value),
                        to_seconds(watch.level().start - start), limits);
        // The next step may time the value that has just begun.
        context.aux.forget_before(watch.level().start - Time{1});
    });
}

void read_notes(const StepNode& node, ScenarioBuilder& builder) {
    const emu::Indicator lines = read_watched_lines(node, builder.profile);
    const std::vector<std::string> names = read_note_names(node.value);
    const Time over = read_step_time(node.whole.at("over"));
    builder.add(
        node, [lines, names, over, each = read_each_limits(node)](ScenarioContext& context) {
            const std::vector<Note> notes = listen(context, lines, over);
            if (!std::ranges::equal(names, notes, {}, {}, &Note::name)) {
                throw StepFailure(fmt::format("expected the notes {}, but heard {}",
                                              fmt::join(names, " "), notes_summary(notes)));
            }
            for (std::size_t index = 0; each && index < notes.size(); ++index) {
                context.measure("the length of " + names[index], notes[index].seconds, *each);
            }
        });
}

}  // namespace kitrig::scenario
