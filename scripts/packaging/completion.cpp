#include "scripts/packaging/completion.hpp"

#include <fmt/format.h>

#include <cctype>
#include <map>
#include <set>
#include <sstream>

#include "host/base/builtin.hpp"

namespace kitrig {
namespace {

// Where no word fits, "-o default" has bash complete a file's name.
constexpr const char* completion_script =
    R"(# Completion of {name} for bash, made from its own help.
_{name}() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}}
    local before="${{COMP_WORDS[*]:1:COMP_CWORD-1}} " words='' options=''
    case $before in
{cases}    esac
    if [[ $current == -* ]]; then
        words="$options --help"
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _{name} {name}
)";

// The words that an option takes: from a value's name such as real|virtual, or from the first
// column of a table in its help.
std::vector<std::string> value_words(const cli::Argument& argument) {
    if (argument.names == "--board") {
        return builtin_boards();
    }
    std::vector<std::string> words;
    std::istringstream choices(argument.value_name);
    for (std::string word; std::getline(choices, word, '|');) {
        if (!word.empty() && std::islower(static_cast<unsigned char>(word.front())) != 0) {
            words.push_back(word);
        }
    }
    std::istringstream lines(argument.help);
    for (std::string line; std::getline(lines, line);) {
        if (line.find("  ") != std::string::npos) {
            words.push_back(line.substr(0, line.find_first_of(" [")));
        }
    }
    return words;
}

std::string command_case(const cli::Usage& usage) {
    std::string options = "--verbose";
    std::string values;
    for (const cli::ArgumentGroup& group : usage.groups) {
        for (const cli::Argument& argument : group.arguments) {
            if (!argument.names.starts_with('-')) {
                continue;
            }
            const std::vector<std::string> words = value_words(argument);
            std::istringstream names(argument.names);
            for (std::string name; std::getline(names, name, ',');) {
                options += " " + name;
                if (!words.empty()) {
                    values += fmt::format("            [[ $previous != {} ]] || words='{}'\n", name,
                                          fmt::join(words, " "));
                }
            }
        }
    }
    return fmt::format("        '{} '*)\n            options='{}'\n{}            ;;\n", usage.name,
                       options, values);
}

}  // namespace

std::string bash_completion(const cli::CommandLine& program) {
    std::map<std::string, std::set<std::string>> next_words;
    std::string cases;
    for (const auto& command : program.commands) {
        const cli::Usage usage = command->usage();
        cases += command_case(usage);
        std::istringstream words(usage.name);
        std::string before;
        for (std::string word; words >> word; before += (before.empty() ? "" : " ") + word) {
            next_words[before].insert(word);
        }
    }
    for (const auto& [before, words] : next_words) {
        cases += fmt::format("        '{} ') words='{}'{} ;;\n", before, fmt::join(words, " "),
                             before.empty() ? " options=--version" : "");
    }
    return fmt::format(completion_script, fmt::arg("name", program.name), fmt::arg("cases", cases));
}

}  // namespace kitrig
