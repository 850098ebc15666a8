#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "host/base/errors.hpp"
#include "host/model/display.hpp"
#include "host/model/part.hpp"
#include "host/model/profile.hpp"
#include "host/model/range.hpp"
#include "host/model/sample.hpp"

namespace kitrig::inline model {

enum class Verdict { pass, fail, error };

constexpr const char* verdict_name(Verdict verdict) {
    return verdict == Verdict::pass ? "pass" : verdict == Verdict::fail ? "fail" : "error";
}

// One key press, or one step of a scenario, and the display that it left.
struct Step {
    std::string label;
    Time start{0};
    Display expected;
    Display observed;
};

// The first place where the board left the reference.
struct Divergence {
    std::size_t step = 0;  // counts from 1
    std::string key;
    Time time{0};
    std::string cause;
    Display expected;
    Display observed;
    std::uint16_t reference_pc = 0;
    std::string reference_code;  // what stands at reference_pc
    // The lines for a few frames on either side of `time`.
    std::vector<Sample> expected_lines;
    std::vector<Sample> observed_lines;
};

struct Measurement {
    std::string name;
    double value = 0;
    std::string unit;
    Range limits;
};

// Something to keep with the result, such as a serial, an operator or a checksum.
struct Fact {
    std::string label;
    std::string value;
};

struct Check {
    std::string name;
    Verdict verdict = Verdict::pass;
    std::string detail;  // one sentence; for a failure or an error, its cause
    std::vector<Step> steps;
    std::vector<Measurement> measurements;
    std::optional<Divergence> divergence;
    std::vector<Fact> facts;  // where each check has its own board or program
    // How the program itself left the reference unable to follow, whatever the board did.
    std::optional<std::string> crash;
    PartId part;
    PartResult result;
    bool is_warning = false;  // it passed, but the detail tells of something to see to
};

inline Check warning(std::string name, std::string detail) {
    return {.name = std::move(name), .detail = std::move(detail), .is_warning = true};
}

// What stands in a report for the checks that an exception ended.
inline Check rig_trouble(const std::exception& error) {
    const bool is_foreseen = dynamic_cast<const RigError*>(&error) != nullptr;
    return {"rig", Verdict::error,
            std::string(is_foreseen ? "" : "internal error: ") + error.what()};
}

struct Suspect {
    std::string fault_id;
    std::string part;
    std::string evidence;
    std::string measure_next;
};

struct NotTested {
    std::string what;
    std::string why;
};

// What every checking command gives to the terminal and to the report writers.
struct Report {
    std::string command;
    std::string board;
    std::string rom;
    std::string probe;
    bool is_virtual = false;
    Time board_time{0};
    std::vector<Check> checks;
    std::vector<Suspect> suspects;  // likeliest first
    std::vector<NotTested> not_tested;
    std::shared_ptr<const Profile>
        profile;              // for its words and the names of its lines; may be null
    std::vector<Fact> facts;  // every writer shows them, in this order

    std::string text_of(const Display& display) const {
        return profile ? glyph_text(display, profile->display_words) : glyph_text(display);
    }

    // With no check at all there is no verdict.
    Verdict verdict() const {
        if (const Check* deciding = deciding_check()) {
            return deciding->verdict;
        }
        return checks.empty() ? Verdict::error : Verdict::pass;
    }

    // The first failure, which stands even if the rig was lost too; else the first error, or null.
    const Check* deciding_check() const {
        auto found = std::ranges::find(checks, Verdict::fail, &Check::verdict);
        if (found == checks.end()) {
            found = std::ranges::find(checks, Verdict::error, &Check::verdict);
        }
        return found != checks.end() ? &*found : nullptr;
    }
};

}  // namespace kitrig::inline model
