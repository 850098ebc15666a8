#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "host/cli/value_types.hpp"

namespace kitrig::cli {

enum class ExitStatus { pass = 0, differs = 1, bad_input = 2, no_verdict = 3 };

// Where an argument's value goes. The variable's type says how often it may be given: a bool is a
// flag, a plain value is required, an optional is not, and a vector takes any number of values
// (if positional, at least one). A value other than text comes with its type, as in
// {&rate_, whole_number(8000, 192000)}.
struct Target {
    enum class Count { flag, required, optional, many };

    Target(bool* flag)
        : count(Count::flag),
          store([flag](const std::string&, const std::string&) { *flag = true; }) {}
    template <typename Variable>
    Target(Variable* variable) : Target(variable, any_text()) {}

    template <typename Value>
    Target(Value* variable, const ValueType<Value>& type)
        : count(Count::required), store([=](const std::string& name, const std::string& text) {
              *variable = type.read(name, text);
          }) {}
    template <typename Value>
    Target(std::optional<Value>* variable, const ValueType<Value>& type)
        : count(Count::optional), store([=](const std::string& name, const std::string& text) {
              *variable = type.read(name, text);
          }) {}
    template <typename Value>
    Target(std::vector<Value>* variable, const ValueType<Value>& type)
        : count(Count::many), store([=](const std::string& name, const std::string& text) {
              variable->push_back(type.read(name, text));
          }) {}

    Count count;
    // Takes the argument's name and one value. Throws InputError.
    std::function<void(const std::string&, const std::string&)> store;
};

// An option ("--rom", "-o,--output") or a positional argument ("CAPTURE").
struct Argument {
    std::string names;
    Target target;
    std::string value_name;
    std::string help;
};

struct ArgumentGroup {
    std::string heading;
    std::vector<Argument> arguments;

    ArgumentGroup only(const std::set<std::string>& names) && {
        std::erase_if(arguments, [&](const Argument& each) { return !names.contains(each.names); });
        return std::move(*this);
    }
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
