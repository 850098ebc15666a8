#include <algorithm>

#include "host/checks/replay/capture_judge.hpp"
#include "host/checks/validation/validate.hpp"
#include "host/cli/check_run.hpp"
#include "host/cli/commands/commands.hpp"
#include "host/cli/interruption.hpp"
#include "host/io/captures/capture_probe.hpp"

namespace kitrig::cli {
namespace {

// A board's own edges and an analyser's thresholds are no sharper than this, at any sample rate.
constexpr Time least_capture_jitter = std::chrono::microseconds(4);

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
        RecordedRom recorded = reader.recorded_rom();
        recorded.is_of_first_release |=
            reader.is_of_validate() && reader.plan_revision() == PlanRevision::first;
        check_run.use_recorded_rom(recorded, capture_);
        ProbeInfo source;
        source.description = "capture " + capture_;
        source.is_virtual = reader.is_virtual();
        source.jitter = std::max(least_capture_jitter, reader.resolution());
        Reference reference = check_run.reference();
        reference.faces_real_board = !source.is_virtual;
        if (reader.is_of_validate()) {
            validate_again(check_run, reader, source, reference);
        } else {
            compare(check_run, reader, source, reference, channels);
        }
    }

    // What the test programs sent is on no digit, so only validate itself can judge it.
    void validate_again(CheckRun& check_run, captures::CaptureReader& reader,
                        const ProbeInfo& source, const Reference& reference) {
        diagnosis::Evidence& evidence =
            check_run.diagnose_failure(&plan_.emplace(reference, reader.plan_revision()));
        const auto probe =
            make_interruptible(std::make_unique<captures::CaptureProbe>(reader, source));
        evidence.observations =
            validation::validate(*probe, *plan_, check_run.begin(source), check_run.report());
    }

    void compare(CheckRun& check_run, captures::CaptureReader& reader, const ProbeInfo& source,
                 const Reference& reference, const captures::ChannelMap& channels) const {
        constexpr std::size_t samples_between_updates = 1024;
        const drive::SessionHooks hooks = check_run.begin(source);
        // Diagnosis would take a spike for a press.
        const drive::SessionHooks diagnosis = check_run.diagnose_failure().listen({}, source);
        replay::CaptureJudge comparison(reference, source.jitter, reader.wired_contacts(),
                                        channels);
        captures::ContactFilter filter([&](Sample& sample) { return reader.next(sample); },
                                       replay::longest_doubtful_pulse(*reference.profile));
        // Reads on after a divergence, so that a damaged file is refused and blames no board.
        captures::FilteredSample sample;
        for (std::size_t count = 0; filter.next(sample); ++count) {
            comparison.feed(sample);
            hooks.on_sample(sample.recorded);
            diagnosis.on_sample(sample.without_spikes);
            if (count % samples_between_updates == 0) {
                throw_if_interrupted();
                hooks.on_progress(capture_, reader.fraction_read());
            }
        }
        const bool had_stopped = comparison.has_stopped();
        Check check = comparison.finish();
        if (reader.is_incomplete() && !had_stopped) {
            check.verdict = Verdict::error;
            check.detail = "the run that made this recording ended without a verdict";
            check.divergence.reset();
        }
        check.measurements.push_back(
            {"time resolution", to_seconds(reader.resolution()) * 1e6, "us"});
        check_run.report().checks.push_back(std::move(check));
    }

    std::string capture_;
    std::vector<std::string> channels_;
    BoardArguments board_;
    ReportArguments reports_;
    std::optional<validation::ValidationPlan> plan_;
};

}  // namespace

std::unique_ptr<Command> make_replay_command() {
    return std::make_unique<ReplayCommand>();
}

}  // namespace kitrig::cli
