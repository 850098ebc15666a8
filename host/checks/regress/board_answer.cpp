#include "host/checks/regress/board_answer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/drive/press_keys.hpp"

namespace kitrig::regress {
namespace {

// Even a digit with one unknown bit looks sure only once in 4,096 times.
constexpr std::uint64_t power_on_states = 12;

// For each digit, its pattern if that is the same whatever RAM and the empty bus hold.
using SureDigits = std::vector<std::optional<std::uint8_t>>;

SureDigits sure_digits(const BoardLayout& layout, const Prom& prom, const Keys& keys) {
    const KeyTiming& timing = layout.profile->key_timing;
    const Display usual = typed(layout, prom, keys, timing).result().display;
    SureDigits digits(usual.begin(), usual.end());
    digits.resize(layout.profile->display.digit_lines.size());
    for (std::uint64_t seed = 1; seed <= power_on_states; ++seed) {
        const Display shown = typed(layout, prom, keys, timing, seed).result().display;
        for (std::size_t digit = 0; digit < digits.size(); ++digit) {
            if (shown.empty() || digits[digit] != shown[digit]) {
                digits[digit].reset();
            }
        }
    }
    return digits;
}

bool could_show(const SureDigits& digits, const Display& shown) {
    return std::equal(digits.begin(), digits.end(), shown.begin(), shown.end(),
                      [](auto sure, std::uint8_t seen) { return sure.value_or(seen) == seen; });
}

BoardAnswer answer_from(const std::array<bool, 2>& fits, const std::string& evidence,
                        const std::string& doubt) {
    if (fits[old_side] && fits[new_side]) {
        return {Likeness::unknown, "could be either, " + doubt + evidence};
    }
    if (!fits[old_side] && !fits[new_side]) {
        return {Likeness::neither, "behaves like neither" + evidence};
    }
    return fits[old_side] ? BoardAnswer{Likeness::old_prom, "behaves like OLD" + evidence}
                          : BoardAnswer{Likeness::new_prom, "behaves like NEW" + evidence};
}

}  // namespace

BoardAnswer try_on_board(Probe& probe, const drive::SessionHooks& hooks, const BoardLayout& layout,
                         const Revisions& revisions, const Example& example) {
    const Profile& profile = *layout.profile;
    const auto actions = parse_keys(layout.alphabet.text(example.keys), profile);
    std::array<bool, 2> fits{};
    if (example.aspect != Aspect::display) {
        for (const std::size_t side : both_sides) {
            const Check check = drive::press_keys(probe, revisions[side], actions, true, hooks);
            if (check.verdict == Verdict::error) {
                return {Likeness::unknown, "could not be judged: " + check.detail};
            }
            fits[side] = check.verdict == Verdict::pass;
        }
        return answer_from(fits, "", "as lockstep refutes neither");
    }
    const Check check = drive::press_keys(probe, revisions[new_side], actions, false, hooks);
    if (check.verdict == Verdict::error) {
        throw RigError(check.detail);
    }
    const Display& shown = check.steps.back().observed;
    for (const std::size_t side : both_sides) {
        fits[side] = could_show(sure_digits(layout, revisions[side].rom, example.keys), shown);
    }
    return answer_from(fits, "; it shows " + glyph_text(shown, profile.display_words),
                       "as the result depends on unwritten RAM or an undefined opcode");
}

std::string board_summary(const std::vector<BoardAnswer>& answers) {
    const auto count = [&](Likeness likeness) {
        return std::ranges::count(answers, likeness, &BoardAnswer::likeness);
    };
    const auto like_old = count(Likeness::old_prom);
    const auto like_new = count(Likeness::new_prom);
    const auto like_neither = count(Likeness::neither);
    const char* verdict = "behaves like neither PROM";
    if (like_neither == 0 && (like_old == 0 || like_new == 0)) {
        verdict = like_old > 0   ? "behaves like OLD"
                  : like_new > 0 ? "behaves like NEW"
                                 : "could hold either PROM";
    }
    return fmt::format("{} (differences as in OLD {}, NEW {}, neither {}, undecided {})", verdict,
                       like_old, like_new, like_neither, count(Likeness::unknown));
}

}  // namespace kitrig::regress
