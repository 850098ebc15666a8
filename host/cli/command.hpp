#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace kitrig::cli {

enum class ExitStatus { pass = 0, differs = 1, bad_input = 2, no_verdict = 3 };

// An option ("--rom", "-o,--output") or a positional argument ("CAPTURE").
struct Argument {
    // A flag; a required value; an optional one; or any number of values, and if positional at
    // least one.
    using Target =
        std::variant<bool*, std::string*, std::optional<std::string>*, std::vector<std::string>*>;

    std::string names;
    Target target;
    std::string value_name;
    std::string help;
};

struct ArgumentGroup {
    std::string heading;
    std::vector<Argument> arguments;
};

struct Usage {
    std::string name;  // "keys", "rom info", or empty in a program with no subcommands
    std::string summary;
    std::string details;  // printed below the options
    std::vector<ArgumentGroup> groups;
};

// A command describes its arguments as plain data, so that only one file has to compile CLI11.
class Command {
public:
    virtual ~Command() = default;

    // The targets point into the command, and are filled before run().
    virtual Usage usage() = 0;

    // May throw InputError or RigError.
    virtual ExitStatus run() = 0;
};

}  // namespace kitrig::cli
