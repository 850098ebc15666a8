#include "host/checks/scenario/lab_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/base/errors.hpp"
#include "host/checks/scenario/dac_plot.hpp"
#include "host/checks/scenario/notes.hpp"
#include "host/io/images/image_file.hpp"
#include "host/io/tapes/cassette.hpp"
#include "host/io/tapes/sound_file.hpp"

namespace kitrig::scenario {
namespace {

using Shown = emu::Indicator::Kind;

constexpr double lab_sound_rate = 44100;

std::string wav_of(const tapes::LevelTrace& trace) {
    return tapes::encode_wav(tapes::render_sound(trace, lab_sound_rate));
}

}  // namespace

LabFiles::LabFiles(const LabFilePaths& paths, const Profile& profile, const Opener& open)
    : paths_(paths), log_(profile, paths_.plot || paths_.csv || paths_.sound || paths_.notes) {
    const auto require = [&](const char* option, const std::optional<std::string>& path,
                             bool is_there, const char* what) {
        if (path && !is_there) {
            throw InputError(option, fmt::format("the profile of {} has no {}; give --board one "
                                                 "that does",
                                                 profile.name, what));
        }
    };
    const auto has = [&](Shown kind) { return log_.find(kind) != nullptr; };
    require("--plot", paths_.plot, has(Shown::dac), "DAC");
    require("--csv", paths_.csv, has(Shown::dac) || has(Shown::leds), "DAC or LEDs");
    require("--sound", paths_.sound, has(Shown::speaker), "speaker");
    require("--notes", paths_.notes, has(Shown::speaker), "speaker");
    require("--punch", paths_.punch, profile.lab.cassette_line.has_value(), "cassette");
    if (paths_.punch && !tapes::is_wav_path(*paths_.punch)) {
        images::format_for_ending(*paths_.punch);
    }
    punch_line_ = profile.lab.cassette_line.value_or(0);
    open(paths_.plot, plot_);
    open(paths_.csv, csv_);
    open(paths_.sound, sound_);
    open(paths_.notes, notes_);
    open(paths_.punch, punch_);
}

void LabFiles::record(const Sample& sample) {
    log_.feed(sample);
    if (punch_) {
        punched_.set(to_seconds(sample.time), sample.lines >> punch_line_ & 1);
    }
}

std::vector<OutputFile*> LabFiles::finish(Report& report) {
    std::vector<OutputFile*> ready;
    const auto fill = [&](std::optional<OutputFile>& file, const auto& content) {
        if (file) {
            file->write(content());
            ready.push_back(&*file);
        }
    };
    std::ranges::copy(log_.facts(), std::back_inserter(report.facts));
    fill(plot_, [&] { return dac_plot(*log_.find(Shown::dac), report.is_virtual); });
    fill(csv_, [&] { return log_.csv(); });
    if (sound_ || notes_) {
        const tapes::LevelTrace drive = speaker_drive(*log_.find(Shown::speaker));
        const std::vector<Note> notes = measure_notes(drive);
        report.facts.push_back({"Notes", notes_summary(notes)});
        fill(sound_, [&] { return wav_of(drive); });
        fill(notes_, [&] { return notes_csv(notes); });
    }
    if (paths_.punch && tapes::is_wav_path(*paths_.punch)) {
        fill(punch_, [&] { return wav_of(punched_); });
    } else if (punch_) {
        report.checks.push_back(decode_punch());
        if (report.checks.back().verdict == Verdict::pass) {
            ready.push_back(&*punch_);
        }
    }
    return ready;
}

// A run that ended too soon says nothing about the board, so a bad record is no failure.
Check LabFiles::decode_punch() {
    const std::string source = "the cassette output";
    try {
        const tapes::Tape tape =
            tapes::decode_cassette({tapes::render_sound(punched_, lab_sound_rate / 2)}, source);
        const emu::MemoryImage image = tapes::tape_image(tape, source);
        punch_.value().write(
            images::encode_image(image, images::format_for_ending(paths_.punch.value())));
        return {"punch", Verdict::pass,
                fmt::format("{} bytes from {:04X} were punched with a sound checksum",
                            image.bytes.size(), image.entry())};
    } catch (const InputError& error) {
        return {"punch", Verdict::error,
                fmt::format("{}. A punch takes 31 s, and 37 ms a byte; a .wav keeps whatever came",
                            error.what())};
    }
}

}  // namespace kitrig::scenario
