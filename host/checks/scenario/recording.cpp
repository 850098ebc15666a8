#include "host/checks/scenario/recording.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/checks/scenario/scenario_file.hpp"
#include "host/drive/keylink/dry_run.hpp"
#include "host/drive/typist.hpp"

namespace kitrig::scenario {
namespace {

// One in 65,536 unknown hex digits looks the same on all of them.
constexpr std::uint64_t other_boards = 4;
constexpr std::uint8_t open_digit = 0xFF;

bool is_a_wait(const KeyAction& action) {
    return !action.contact && action.switched == 0;
}

// Opens each digit that another healthy board does not show steadily at the same point.
void open_unsure_digits(std::vector<Display>& displays, const Reference& reference,
                        const std::vector<KeyAction>& actions, std::uint64_t seed) {
    keylink::DryRun dry_run(reference, seed);
    drive::Session& session = dry_run.session();
    std::size_t index = 0;
    try {
        drive::press_reset(session);
        for (const KeyAction& action : actions) {
            drive::type_keys(session, {&action, 1}, session.profile().key_timing);
            if (!is_a_wait(action)) {
                session.wait_one_frame();
                const Display other = session.display().read();
                Display& kept = displays.at(index++);
                for (std::size_t digit = 0; digit < other.size(); ++digit) {
                    kept[digit] = kept[digit] == other[digit] ? kept[digit] : open_digit;
                }
            }
        }
    } catch (const RigError&) {
        for (; index < displays.size(); ++index) {
            displays[index].assign(displays[index].size(), open_digit);
        }
    }
}

std::string pattern_for(const Display& display, const Profile& profile) {
    std::string text = glyph_text(display, profile.display_words);
    std::vector<std::string> bytes;
    bool needs_bytes = false;
    for (std::size_t digit = 0; digit < display.size(); ++digit) {
        const bool is_open = display[digit] == open_digit;
        needs_bytes |= !is_open && (text[digit] == '#' || text[digit] == '?');
        text[digit] = is_open ? '?' : text[digit];
        bytes.push_back(is_open ? "??" : fmt::format("{:02X}", display[digit]));
    }
    return needs_bytes ? fmt::format("{}", fmt::join(bytes, " ")) : text;
}

std::string yaml_quoted(const std::string& text) {
    std::string quoted = "'";
    for (const char character : text) {
        quoted.append(character == '\'' ? 2 : 1, character);
    }
    return quoted + "'";
}

}  // namespace

std::string recorded_scenario(const std::string& name, const std::string& board,
                              const Reference& reference, const std::vector<KeyAction>& actions,
                              const std::vector<Step>& shown) {
    std::vector<Display> displays;
    std::ranges::transform(shown, std::back_inserter(displays), &Step::observed);
    for (std::uint64_t seed = 1; seed <= other_boards; ++seed) {
        // Far from the seeds that people give a virtual board.
        open_unsure_digits(displays, reference, actions, ~seed);
    }
    std::string text = fmt::format("format: {}\nname: {}\nboard: {}\nsteps:\n", scenario_format,
                                   yaml_quoted(name), yaml_quoted(board));
    auto display = displays.begin();
    for (const KeyAction& action : actions) {
        if (is_a_wait(action)) {
            text += fmt::format("  - wait: {}\n", action.name.substr(1));
        } else {
            text += fmt::format("  - press: {}\n  - expect: \"{}\"\n", action.name,
                                pattern_for(*display++, *reference.profile));
        }
    }
    return text;
}

}  // namespace kitrig::scenario
