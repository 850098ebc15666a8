#include "host/checks/scenario/notes.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

namespace kitrig::scenario {
namespace {

struct TonePeriod {
    double start;
    double seconds;
    double swing;
};

double semitones_above_c0(double hertz) {
    return 57 + 12 * std::log2(hertz / 440);
}

// From each rise to the next.
std::vector<TonePeriod> tone_periods(const tapes::LevelTrace& drive) {
    std::vector<TonePeriod> periods;
    for (std::size_t index = 1; index < drive.changes.size(); ++index) {
        const tapes::LevelTrace::Change& change = drive.changes[index];
        const double swing = change.level - drive.changes[index - 1].level;
        if (swing > 0) {
            if (!periods.empty()) {
                periods.back().seconds = change.seconds - periods.back().start;
            }
            periods.push_back({change.seconds, drive.end - change.seconds, swing});
        }
    }
    return periods;
}

// Where the note that begins with period `first` ends. Half a semitone is 3 %. A program that keeps
// count stretches a period now and then, which is no new note if the next one fits again.
std::size_t end_of_note(const std::vector<TonePeriod>& periods, std::size_t first) {
    std::size_t end = first + 1;
    for (; end < periods.size(); ++end) {
        const double mean =
            (periods[end].start - periods[first].start) / static_cast<double>(end - first);
        const auto fits = [&](std::size_t index, double tolerance) {
            return index < periods.size() && periods[index].swing == periods[first].swing &&
                   std::abs(periods[index].seconds / mean - 1) < tolerance;
        };
        if (!fits(end, 0.03) && !(fits(end, 0.1) && fits(end + 1, 0.03))) {
            break;
        }
    }
    return end;
}

}  // namespace

std::string Note::name() const {
    static constexpr std::array names{"C",  "C#", "D",  "D#", "E",  "F",
                                      "F#", "G",  "G#", "A",  "A#", "B"};
    const long semitone = std::lround(semitones_above_c0(hertz));
    return fmt::format("{}{}", names.at(semitone % 12), semitone / 12);
}

double Note::cents() const {
    return 100 * std::remainder(semitones_above_c0(hertz), 1.0);
}

std::vector<Note> measure_notes(const tapes::LevelTrace& drive) {
    constexpr std::size_t fewest_periods = 4;
    constexpr double lowest_hertz = 20;
    const std::vector<TonePeriod> periods = tone_periods(drive);
    std::vector<Note> notes;
    for (std::size_t first = 0, end = 0; first < periods.size(); first = end) {
        end = end_of_note(periods, first);
        const TonePeriod& last = periods[end - 1];
        const double seconds = last.start + last.seconds - periods[first].start;
        const double hertz = static_cast<double>(end - first) / seconds;
        if (end - first >= fewest_periods && hertz >= lowest_hertz) {
            notes.push_back({periods[first].start, seconds, hertz, periods[first].swing});
        }
    }
    return notes;
}

std::string notes_csv(const std::vector<Note>& notes) {
    std::string text = "start,seconds,hertz,note,cents,volume\n";
    for (const Note& note : notes) {
        text += fmt::format("{:.4f},{:.4f},{:.2f},{},{},{:.2f}\n", note.start, note.seconds,
                            note.hertz, note.name(), std::lround(note.cents()), note.volume);
    }
    return text;
}

std::string notes_summary(const std::vector<Note>& notes) {
    constexpr std::size_t most_shown = 16;
    std::string text = notes.empty() ? "none" : "";
    for (std::size_t index = 0; index < notes.size() && index < most_shown; ++index) {
        text += fmt::format("{}{} ({:.0f} Hz)", index == 0 ? "" : ", ", notes[index].name(),
                            notes[index].hertz);
    }
    return notes.size() > most_shown
               ? fmt::format("{} and {} more", text, notes.size() - most_shown)
               : text;
}

}  // namespace kitrig::scenario
