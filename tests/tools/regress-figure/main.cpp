// Measures how many visible single-bit changes `kitrig regress` finds. docs/regress.md gives the
// method.

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <set>
#include <sstream>
#include <utility>

#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"
#include "host/base/units.hpp"
#include "host/checks/regress/scenarios.hpp"
#include "host/checks/regress/search.hpp"
#include "host/io/images/reference_files.hpp"
#include "host/io/profiles/profile_file.hpp"

namespace kitrig::regress {
namespace {

constexpr std::size_t blind_sequences = 1500;

// Rows of case, key and display. Each case starts with RESET.
std::vector<Keys> read_transcripts(const std::string& path, BoardLayout& layout) {
    std::istringstream rows(read_text_file(path));
    std::vector<std::string> scripts;
    std::string row;
    std::getline(rows, row);
    for (std::string previous; std::getline(rows, row);) {
        std::string name;
        std::string key;
        std::istringstream(row) >> name >> key;
        if (std::exchange(previous, name) != name || scripts.empty()) {
            scripts.emplace_back();
        }
        scripts.back() += " " + key;
    }
    std::vector<Keys> cases;
    cases.reserve(scripts.size());
    for (const std::string& script : scripts) {
        cases.push_back(layout.alphabet.parse(script));
    }
    return cases;
}

// Judges a change by plain replay, with none of the search's guidance, scenarios or filters.
class Judge {
public:
    Judge(const BoardLayout& layout, const Prom& original, const std::vector<Keys>& cases)
        : layout_(layout), original_(original) {
        for (const Keys& keys : cases) {
            record(keys);
        }
        transcript_count_ = trials_.size();
        std::mt19937_64 random(1);
        while (trials_.size() < transcript_count_ + blind_sequences) {
            Keys keys = cases[random() % cases.size()];
            const Keys& other = cases[random() % cases.size()];
            append(keys, slice(other, random() % (other.size() + 1), other.size()));
            for (std::size_t slips = 1 + random() % 3; slips > 0 && !keys.empty(); --slips) {
                const std::size_t at = random() % keys.size();
                keys[at] = random() % layout.profile->keys.size();
            }
            record(keys);
        }
    }

    // What shows the change, or null.
    const char* witness(const Prom& changed, std::uint16_t offset) const {
        KeyActivity activity;
        const TypedBoard start(layout_, changed, activity, layout_.profile->key_timing);
        if (start.result() != typed(layout_, original_, {}, layout_.profile->key_timing).result()) {
            return "transcripts";
        }
        for (std::size_t index = 0; index < trials_.size(); ++index) {
            TypedBoard board = start;
            for (const Press& press : trials_[index]) {
                board.press(press.key_index, activity);
                if (press.shown_offset == offset) {
                    break;
                }
                if (board.result() != press.result) {
                    return index < transcript_count_ ? "transcripts" : "blind";
                }
            }
        }
        return nullptr;
    }

private:
    struct Press {
        KeyIndex key_index = 0;
        KeyResult result;
        std::optional<std::uint16_t> shown_offset;  // of the PROM, if that is the address shown
    };

    // A trial ends where the original leaves memory or crashes.
    void record(const Keys& keys) {
        KeyActivity activity;
        TypedBoard board(layout_, original_, activity, layout_.profile->key_timing);
        std::vector<Press>& trial = trials_.emplace_back();
        for (const KeyIndex key_index : keys) {
            board.press(key_index, activity);
            const auto is_wild = [&](const emu::BusRead& read) {
                return read.is_opcode && layout_.area(read.address) != Area::prom &&
                       (layout_.area(read.address) != Area::user_ram || read.data == 0);
            };
            if (board.result().stopped_at ||
                std::any_of(activity.reads.begin(), activity.reads.end(), is_wild)) {
                return;
            }
            Press& press = trial.emplace_back(Press{key_index, board.result()});
            const auto address = parse_address(glyph_text(press.result.display).substr(0, 4));
            if (address && layout_.area(*address) == Area::prom) {
                press.shown_offset = layout_.offset(*address);
            }
        }
    }

    const BoardLayout& layout_;
    const Prom& original_;
    std::vector<std::vector<Press>> trials_;
    std::size_t transcript_count_ = 0;
};

// The keys of the first difference in what is shown.
std::optional<std::string> find(const BoardLayout& layout, const Reference& original,
                                const Prom& changed, SearchOptions options) {
    options.stops_at_first = true;
    const Revisions revisions(layout, original, {original.profile, changed});
    for (const Difference& each : search(layout, revisions, original.rom, options).differences) {
        if (!each.examples.front().steps.empty() || !each.is_timing()) {
            return layout.alphabet.text(each.examples.front().keys);
        }
    }
    return std::nullopt;
}

void measure(const std::vector<std::string>& arguments) {
    const std::string& board = arguments[0];
    const Reference original = images::load_reference(
        std::make_shared<const Profile>(profiles::load_profile(board)), board, arguments[1]);
    BoardLayout layout(original.profile);
    SearchOptions usual;
    for (const std::string& script : board_scenarios(layout, board)) {
        usual.scenarios.push_back(layout.alphabet.parse(script));
    }
    SearchOptions other{.scenarios = read_transcripts(arguments[2], layout), .seed = 2};
    other.budget = usual.budget * std::stoi(arguments[7]);
    const Judge judge(layout, original.rom, other.scenarios);

    const std::uint16_t base = original.profile->monitor_rom.first;
    const std::size_t first = std::stoul(arguments[3], nullptr, 16) - base;
    const std::size_t last = std::stoul(arguments[4], nullptr, 16) - base;
    const std::size_t count = std::stoul(arguments[5]);
    if (first > last || last >= original.rom.size() || count > 8 * (last + 1 - first)) {
        throw InputError("FIRST to LAST must lie in the PROM, and hold COUNT bits");
    }
    std::mt19937_64 random(std::stoull(arguments[6]));
    int visible = 0;
    int found = 0;
    int witnessed = 0;
    int found_of_witnessed = 0;
    for (std::set<std::size_t> tried; tried.size() < count;) {
        const std::size_t bit = 8 * first + random() % (8 * (last + 1 - first));
        if (!tried.insert(bit).second) {
            continue;
        }
        Prom changed = original.rom;
        changed[bit / 8] ^= 1U << bit % 8;
        const char* witness = judge.witness(changed, bit / 8);
        const bool is_searched = witness != nullptr || other.budget > Time{0};
        const auto keys = is_searched ? find(layout, original, changed, usual) : std::nullopt;
        witnessed += witness != nullptr ? 1 : 0;
        found_of_witnessed += witness != nullptr && keys ? 1 : 0;
        std::optional<std::string> late;
        if (!keys && other.budget > Time{0}) {
            late = find(layout, original, changed, other);
        }
        visible += witness != nullptr || keys || late ? 1 : 0;
        found += keys ? 1 : 0;
        fmt::print("{:04X}.{}\t{}\t{}\t{}\n", base + bit / 8, bit % 8,
                   witness != nullptr ? witness : "-",
                   keys          ? "found"
                   : is_searched ? "not found"
                                 : "not searched",
                   keys.value_or(late.value_or("")));
        std::fflush(stdout);
    }
    fmt::print("found {} of the {} that plain replay shows, and {} of the {} that anything shows\n",
               found_of_witnessed, witnessed, found, visible);
}

}  // namespace
}  // namespace kitrig::regress

int main(int argc, char** argv) {
    try {
        if (argc != 9) {
            throw kitrig::InputError(
                "usage: regress-figure BOARD ROM TRANSCRIPTS FIRST LAST COUNT SEED LONGER");
        }
        kitrig::regress::measure({argv + 1, argv + argc});
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "regress-figure: %s\n", error.what());
        return 2;
    }
}
