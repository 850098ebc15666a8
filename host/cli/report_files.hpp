#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/base/output_file.hpp"
#include "host/checks/scenario/lab_files.hpp"
#include "host/cli/command.hpp"
#include "host/io/captures/vcd_writer.hpp"
#include "host/model/report.hpp"

namespace kitrig::cli {

struct ReportArguments {
    std::optional<std::string> json;
    std::optional<std::string> vcd;
    std::optional<std::string> junit;
    std::optional<std::string> html;
    scenario::LabFilePaths lab;

    ArgumentGroup group();
};

ExitStatus exit_status_of(Verdict verdict);

// Throws InputError, with that cause, if writing `output` would replace one of `files`.
void refuse_if_in_use(const std::string& output, const std::vector<std::string>& files,
                      const std::string& cause);

// `files`, and then those of the options that were given.
std::vector<std::string> with_given(std::vector<std::string> files,
                                    std::initializer_list<std::optional<std::string>> options);

// The files that a run was asked to write.
class ReportFiles {
public:
    // Throws InputError if one cannot be written, or would replace an input or another report.
    ReportFiles(const ReportArguments& arguments, const Profile& profile,
                std::vector<std::string> input_files);

    // Opens a further file, if there is a path, under the same rules. The caller commits it.
    void open(const std::optional<std::string>& path, std::optional<OutputFile>& file);

    void start_recording(const Profile& profile, const ProbeInfo& probe,
                         std::optional<captures::ValidateRun> validate,
                         const std::string& rom_sha256);
    void record(const Sample& sample);

    // Adds what the equipment did to the report. Call it once, before finish().
    void conclude(Report& report);

    // Writes every file that it can, then throws InputError for the first that it could not.
    void finish(const Report& report);

private:
    std::vector<std::string> taken_;
    std::optional<OutputFile> json_;
    std::optional<OutputFile> junit_;
    std::optional<OutputFile> html_;
    std::optional<OutputFile> vcd_;
    std::optional<captures::VcdWriter> recording_;
    std::optional<scenario::LabFiles> lab_;
    std::vector<OutputFile*> ready_lab_files_;
};

}  // namespace kitrig::cli
