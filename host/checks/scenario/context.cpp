#include "host/checks/scenario/context.hpp"

#include <fmt/core.h>

#include "host/base/errors.hpp"

namespace kitrig::scenario {
namespace {

// A long run keeps its latest notes, which are those that lead to a failure.
template <typename Note>
void keep_latest(std::vector<Note>& notes, Note note) {
    constexpr std::size_t most_notes = 500;
    if (notes.size() == most_notes) {
        notes.erase(notes.begin());
    }
    notes.push_back(std::move(note));
}

}  // namespace

Operator& ScenarioContext::person() const {
    if (person_ == nullptr) {
        throw RigError("this step needs an operator, and there is none");
    }
    return *person_;
}

std::string ScenarioContext::display_text(const Display& display) const {
    const std::string text = glyph_text(display, session.profile().display_words);
    return text.find('#') == std::string::npos ? text : text + " (" + segments_text(display) + ")";
}

void ScenarioContext::note_display(const DisplayPattern& expected) {
    keep_latest(expectations, {place, session.now(), expected.nearest_to(display()), display()});
}

void ScenarioContext::note_fact(Fact fact) {
    keep_latest(facts, std::move(fact));
}

void ScenarioContext::measure(const std::string& what, double value, const Limits& limits) {
    keep_latest(measurements, limits.measurement(what, value));
    if (!limits.range.contains(value)) {
        throw StepFailure(
            fmt::format("{} is {}, outside {}", what, limits.text_of(value), limits.text()));
    }
}

}  // namespace kitrig::scenario
