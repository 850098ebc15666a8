#include "host/checks/regress/regress_report.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kitrig::regress {
namespace {

std::string meaning_of(const Example& example) {
    switch (example.aspect) {
        case Aspect::key_rate: return " at the usual key rate, but not with slower keys";
        case Aspect::response: return " from the last key's release to the first digit";
        case Aspect::frame: return " for one scan of the display";
        case Aspect::slot: return " for which a digit is lit";
        case Aspect::display: break;
    }
    return "";
}

std::string remarks_on(const Example& example) {
    return meaning_of(example) + (example.is_slight ? " (within 2 %)" : "");
}

Check check_of(const Difference& difference, const BoardLayout& layout) {
    const Example& first = difference.examples.front();
    Check check{.detail = layout.alphabet.text(first.keys), .steps = first.steps};
    check.facts = {{"OLD", first.results[old_side]},
                   {"NEW", first.results[new_side] + remarks_on(first)}};
    const std::vector<Fact> places = {
        {"changed", addresses_text(difference.cause, *layout.profile)},
        {"OLD code", difference.routines[old_side]},
        {"NEW code", difference.routines[new_side]}};
    std::copy_if(places.begin(), places.end(), std::back_inserter(check.facts),
                 [](const Fact& fact) { return !fact.value.empty(); });
    for (const Example& example : difference.examples) {
        if (!example.is_accepted && !example.is_slight) {
            check.verdict = Verdict::fail;
        }
        if (&example != &first) {
            check.facts.push_back(
                {"also", fmt::format("{}: OLD {}, NEW {}{}", layout.alphabet.text(example.keys),
                                     example.results[old_side], example.results[new_side],
                                     remarks_on(example))});
        }
    }
    if (first.is_accepted && check.verdict == Verdict::pass) {
        check.facts.push_back({"accepted", "yes"});
    }
    return check;
}

}  // namespace

void add_to_report(Report& report, const BoardLayout& layout, SearchResult& result) {
    std::stable_partition(result.differences.begin(), result.differences.end(),
                          [](const Difference& each) { return !each.is_timing(); });
    int shown = 0;
    int timed = 0;
    for (const Difference& difference : result.differences) {
        report.checks.push_back(check_of(difference, layout));
        report.checks.back().name = difference.is_timing() ? fmt::format("timing {}", ++timed)
                                                           : fmt::format("display {}", ++shown);
    }
    if (result.differences.empty()) {
        report.checks.push_back({"regress", Verdict::pass,
                                 result.changed_bytes == 0 ? "there is no change to explore"
                                                           : "no difference was found"});
    }
    const std::size_t unreached = keylink::size_of(result.unreached);
    report.facts.push_back({"Changed bytes", fmt::format("{}, of which {} never reached",
                                                         result.changed_bytes, unreached)});
    report.facts.push_back({"Keys explored", std::to_string(result.presses)});
    report.facts.push_back(
        {"Differences", fmt::format("{} in what is shown, {} in timing", shown, timed)});
    if (unreached > 0) {
        report.not_tested.push_back(
            {"Changed bytes never reached", addresses_text(result.unreached, *layout.profile)});
    }
    if (result.is_cut_short) {
        report.not_tested.push_back({"Further differences", "the search stopped at this many"});
    }
}

}  // namespace kitrig::regress
