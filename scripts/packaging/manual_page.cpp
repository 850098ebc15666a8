#include "scripts/packaging/manual_page.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include "host/base/words.hpp"

namespace kitrig {
namespace {

std::string roff_line(std::string_view text) {
    std::string line = text.starts_with('.') ? "\\&" : "";
    for (const char character : text) {
        switch (character) {
            case '\\': line += "\\e"; break;
            case '-': line += "\\-"; break;
            case '\'': line += "\\(aq"; break;
            case '"': line += "\\(dq"; break;
            default: line += character;
        }
    }
    return line;
}

// A line with two spaces in a row is an example or a row of a table, and keeps its layout.
std::string roff_text(const std::string& text) {
    std::istringstream lines(text);
    std::string roff;
    for (std::string line; std::getline(lines, line);) {
        if (line.find("  ") != std::string::npos) {
            roff += ".nf\n" + roff_line(line) + "\n.fi\n";
        } else {
            roff += line.empty() ? ".sp\n" : roff_line(line) + "\n";
        }
    }
    return roff;
}

std::string synopsis_of(const std::string& program, const cli::Usage& usage) {
    std::string synopsis = program + " " + usage.name;
    for (const cli::ArgumentGroup& group : usage.groups) {
        for (const cli::Argument& argument : group.arguments) {
            const bool is_option = argument.names.starts_with('-');
            if (argument.target.count == cli::Target::Count::required) {
                synopsis += " " + argument.names.substr(0, argument.names.find(','));
                synopsis += is_option ? " " + argument.value_name : "";
            } else if (!is_option) {
                synopsis += argument.target.count == cli::Target::Count::many
                                ? " " + argument.names + "..."
                                : " [" + argument.names + "]";
            }
        }
    }
    return synopsis;
}

std::string roff_arguments(const cli::ArgumentGroup& group) {
    std::string roff;
    for (const cli::Argument& argument : group.arguments) {
        roff += ".TP\n\\fB" + roff_line(argument.names) + "\\fR";
        roff +=
            argument.value_name.empty() ? "" : " \\fI" + roff_line(argument.value_name) + "\\fR";
        roff += "\n" + roff_text(argument.help);
    }
    return roff;
}

}  // namespace

std::string manual_page(const cli::CommandLine& program, const std::string& version) {
    std::vector<cli::Usage> usages;
    std::vector<std::string> all_groups;
    for (const auto& command : program.commands) {
        for (const cli::ArgumentGroup& group : usages.emplace_back(command->usage()).groups) {
            all_groups.push_back(group.heading + roff_arguments(group));
        }
    }
    std::string commands;
    std::string common;
    std::map<std::string, std::string> common_by_heading;
    for (const cli::Usage& usage : usages) {
        commands += ".SS \"" + roff_line(synopsis_of(program.name, usage)) + "\"\n" +
                    roff_text(usage.summary + ".\n" + usage.details);
        std::string shared;
        for (const cli::ArgumentGroup& group : usage.groups) {
            // A group that several commands have in the same words is printed once.
            const std::string options = roff_arguments(group);
            if (std::ranges::count(all_groups, group.heading + options) > 2 &&
                common_by_heading.emplace(group.heading, options).second) {
                common += ".SS \"" + roff_line(group.heading) + "\"\n" + options;
            }
            if (common_by_heading.contains(group.heading) &&
                common_by_heading[group.heading] == options) {
                shared += (shared.empty() ? "" : ", ") + group.heading;
            } else {
                commands += ".PP\n" + roff_line(group.heading) + ":\n" + options;
            }
        }
        commands += shared.empty() ? "" : ".PP\nCommon options: " + roff_line(shared) + ".\n";
    }
    return ".TH " + to_upper(program.name) + " 1 \"\" \"" + program.name + " " + version +
           "\" \"User Commands\"\n.nh\n.ad l\n"
           ".SH NAME\n" +
           program.name + " \\- test rig for keypad-and-display computers\n.SH SYNOPSIS\n.B " +
           program.name + "\n.IR COMMAND \" [\" OPTIONS ]\n.SH DESCRIPTION\n" +
           roff_text(program.summary + "\n\n" + program.details) + ".SH COMMANDS\n" + commands +
           ".SH COMMON OPTIONS\n" +
           roff_text("Every command takes --help, and --verbose to log on standard error.") +
           common + ".SH SEE ALSO\nThe full manual is in\n.I share/doc/" + program.name +
           "\nunder the installation's prefix, usually\n.IR /usr .\n";
}

}  // namespace kitrig
