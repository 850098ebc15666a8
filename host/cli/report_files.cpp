#include "host/cli/report_files.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <ctime>
#include <exception>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/io/reports/html_report.hpp"
#include "host/io/reports/json_report.hpp"
#include "host/io/reports/junit_report.hpp"

namespace kitrig::cli {
namespace {

void add_fact_if_missing(Report& report, const Fact& fact) {
    const auto is_same = [&](const Fact& each) {
        return to_upper(each.label) == to_upper(fact.label);
    };
    if (std::ranges::none_of(report.facts, is_same)) {
        report.facts.push_back(fact);
    }
}

}  // namespace

ExitStatus exit_status_of(Verdict verdict) {
    if (verdict == Verdict::error) {
        return ExitStatus::no_verdict;
    }
    return verdict == Verdict::pass ? ExitStatus::pass : ExitStatus::differs;
}

void refuse_if_in_use(const std::string& output, const std::vector<std::string>& files,
                      const std::string& cause) {
    for (const std::string& other : files) {
        if (is_same_file(output, other)) {
            throw InputError(output, cause);
        }
    }
}

std::vector<std::string> with_given(std::vector<std::string> files,
                                    std::initializer_list<std::optional<std::string>> options) {
    for (const std::optional<std::string>& option : options) {
        if (option) {
            files.push_back(*option);
        }
    }
    return files;
}

ArgumentGroup ReportArguments::group() {
    return {"Reports",
            {{"--json", &json, "FILE", "Write the report as JSON"},
             {"--junit", &junit, "FILE", "Write the report as JUnit XML, for Jenkins or GitLab"},
             {"--html", &html, "FILE", "Write the report as one web page, to read or print"},
             {"--vcd", &vcd, "FILE", "Record the lines and keys, for replay, PulseView or GTKWave"},
             {"--plot", &lab.plot, "FILE", "Draw the DAC's output as SVG"},
             {"--csv", &lab.csv, "FILE", "List each change of the DAC and the LEDs"},
             {"--sound", &lab.sound, "FILE", "Record the speaker as WAV, and report its notes"},
             {"--notes", &lab.notes, "FILE", "List the speaker's notes as CSV"},
             {"--punch", &lab.punch, "FILE",
              "Record the cassette output as .wav, or decode it to .s19, .hex or .bin"}}};
}

ReportFiles::ReportFiles(const ReportArguments& arguments, const Profile& profile,
                         std::vector<std::string> input_files)
    : taken_(std::move(input_files)) {
    open(arguments.json, json_);
    open(arguments.junit, junit_);
    open(arguments.html, html_);
    open(arguments.vcd, vcd_);
    lab_.emplace(arguments.lab, profile, std::bind_front(&ReportFiles::open, this));
}

void ReportFiles::open(const std::optional<std::string>& path, std::optional<OutputFile>& file) {
    if (path) {
        refuse_if_in_use(*path, taken_,
                         "this run already uses that file, and a report would overwrite it; choose "
                         "another name");
        file.emplace(*path);
        taken_.push_back(*path);
    }
}

void ReportFiles::start_recording(const Profile& profile, const ProbeInfo& probe,
                                  std::optional<captures::ValidateRun> validate,
                                  const std::string& rom_sha256) {
    if (vcd_) {
        recording_.emplace(*vcd_, profile, probe, emu::port_lines | profile.wired_aux_lines(),
                           validate, rom_sha256);
    }
}

void ReportFiles::record(const Sample& sample) {
    if (recording_) {
        recording_->write(sample);
    }
    lab_->record(sample);
}

void ReportFiles::conclude(Report& report) {
    ready_lab_files_ = lab_->finish(report);
}

void ReportFiles::finish(const Report& report) {
    std::exception_ptr first_error;
    const auto commit = [&](OutputFile& file) {
        try {
            file.commit();
        } catch (const InputError&) {
            first_error = first_error ? first_error : std::current_exception();
        }
    };
    Report stamped = report;
    const auto write = [&](std::optional<OutputFile>& file, std::string (*writer)(const Report&)) {
        if (file) {
            file->write(writer(stamped));
            commit(*file);
        }
    };
    add_fact_if_missing(stamped, {"kitrig version", KITRIG_VERSION});
    // JSON gets no date, so that equal runs give equal files.
    write(json_, reports::json_report);
    add_fact_if_missing(stamped, {"Date", fmt::format("{:%Y-%m-%d %H:%M:%S} UTC",
                                                      fmt::gmtime(std::time(nullptr)))});
    write(junit_, reports::junit_report);
    write(html_, reports::html_report);
    if (vcd_ && recording_) {
        recording_->finish(report.verdict() != Verdict::error);
        commit(*vcd_);
    }
    for (OutputFile* file : ready_lab_files_) {
        commit(*file);
    }
    if (first_error) {
        std::rethrow_exception(first_error);
    }
}

}  // namespace kitrig::cli
