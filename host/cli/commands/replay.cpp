#include <algorithm>

#include "host/base/errors.hpp"
#include "host/checks/replay/recording_judge.hpp"
#include "host/cli/check_run.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/interruption.hpp"
#include "host/diagnosis/reply_search.hpp"
#include "host/io/captures/capture_reader.hpp"

namespace kitrig::cli {
namespace {

// A board's own edges and an analyser's thresholds are no sharper than this, at any sample rate.
constexpr Time least_capture_jitter = std::chrono::microseconds(4);

// kitrig 0.1.0 gave a dark board this long to start, and then went on or stopped recording.
constexpr std::chrono::milliseconds first_release_delay(200);

// The virtual boards of that version all left reset at once, so its allowance is sound for them.
// For a real board it is not: one that stayed dark may have been about to start.
void allow_start_as_first_release(Reference& reference) {
    Profile profile = *reference.profile;
    auto& delay = profile.reset_timing.release_delay;
    delay = std::min<std::chrono::microseconds>(delay, first_release_delay);
    reference.profile = std::make_shared<const Profile>(std::move(profile));
}

void withhold_verdict(Report& report, const std::string& why) {
    for (Check& check : report.checks) {
        if (check.verdict == Verdict::fail || &check == &report.checks.back()) {
            check.verdict = Verdict::error;
            check.detail = why;
            check.divergence.reset();
        }
    }
}

class ReplayCommand : public Command {
public:
    Usage usage() override {
        return {"replay",
                "Judge a recording of a board against the reference",
                "The capture needs a wire for each net that the probe would sense, KEY_RESET, and\n"
                "KEY_<name> for each key that is pressed (1 while closed).\nJudging starts at the "
                "first press of RESET.\n\n"
                "Example:\n"
                "  kitrig replay bench.vcd --rom monitor.bin",
                {{"Arguments",
                  {{"CAPTURE", &capture_, "", "A VCD file or a sigrok session (.sr)"},
                   {"--channels", &channels_, "PAIRS|FILE",
                    "Rename the capture's channels, such as D0-D6=SEG0-SEG6,D15=/KEY_RESET (/ "
                    "inverts); may be repeated"}}},
                 board_.group(),
                 reports_.group()}};
    }

    ExitStatus run() override {
        std::vector<std::string> inputs{capture_};
        std::ranges::copy_if(channels_, std::back_inserter(inputs), captures::ChannelMap::is_path);
        CheckRun check_run("replay", board_, reports_, inputs);
        return check_run.run([&] { judge(check_run); });
    }

private:
    void judge(CheckRun& check_run) {
        const Profile& profile = *check_run.reference().profile;
        captures::ChannelMap channels;
        for (const std::string& each : channels_) {
            channels.add(each, profile);
        }
        const auto capture = captures::open_capture(capture_, profile, channels);
        captures::CaptureReader& reader = *capture;
        check_run.use_recorded_rom(reader.recorded_rom(), capture_);
        ProbeInfo source;
        source.description = "capture " + capture_;
        source.is_virtual = reader.is_virtual();
        source.jitter = std::max(least_capture_jitter, reader.resolution());
        Reference reference = check_run.reference();
        reference.faces_real_board = !source.is_virtual;
        if (source.is_virtual && reader.recorded_rom().is_of_first_release) {
            allow_start_as_first_release(reference);
        }
        if (reader.had_loopback().value_or(board_.loopback) != board_.loopback) {
            throw RigError(board_.loopback
                               ? "the recording was made without --loopback; leave that out"
                               : "the recording was made with --loopback; give that too");
        }
        compare(check_run, reader, source, reference, channels);
    }

    void compare(CheckRun& check_run, captures::CaptureReader& reader, const ProbeInfo& source,
                 const Reference& reference, const captures::ChannelMap& channels) const {
        constexpr std::size_t samples_between_updates = 1024;
        const drive::SessionHooks hooks = check_run.begin(source);
        // Diagnosis would take a spike for a press.
        diagnosis::Evidence evidence;
        const drive::SessionHooks for_diagnosis = evidence.listen({}, source);
        replay::RecordingJudge comparison(reference, source.jitter, reader.wired_contacts(),
                                          channels);
        captures::ContactFilter filter([&](Sample& sample) { return reader.next(sample); },
                                       replay::longest_doubtful_pulse(*reference.profile));
        // Reads on after a divergence, so that a damaged file is refused and blames no board.
        captures::FilteredSample sample;
        for (std::size_t count = 0; filter.next(sample); ++count) {
            comparison.feed(sample);
            hooks.on_sample(sample.recorded);
            for_diagnosis.on_sample(sample.without_spikes);
            if (count % samples_between_updates == 0) {
                throw_if_interrupted();
                hooks.on_progress(capture_, reader.fraction_read());
            }
        }
        const bool had_stopped = comparison.has_stopped();
        Report& report = check_run.report();
        report.checks = comparison.finish();
        report.checks.front().measurements.push_back(
            {"time resolution", to_seconds(reader.resolution()) * 1e6, "us"});
        // A run of validate that saw a difference and gave no verdict found that it was not the
        // board's.
        if (reader.is_incomplete() && (!had_stopped || reader.is_of_validate())) {
            withhold_verdict(report, "the run that made this recording ended without a verdict");
        } else if (reader.is_of_validate() && !comparison.has_judged_link() &&
                   report.verdict() == Verdict::pass) {
            withhold_verdict(report,
                             "the recording ends before validate has started its test programs");
        } else if (const auto& wrong = comparison.wrong_exchange()) {
            report.suspects = diagnosis::diagnose(*wrong, *reference.profile);
        } else {
            check_run.diagnose_failure() = std::move(evidence);
        }
    }

    std::string capture_;
    std::vector<std::string> channels_;
    BoardArguments board_;
    ReportArguments reports_;
};

}  // namespace

const CommandMaker make_replay_command = make_command<ReplayCommand>;

}  // namespace kitrig::cli
