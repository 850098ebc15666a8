#include "host/cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <list>
#include <sstream>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/cli/logging.hpp"
#include "host/io/reports/terminal.hpp"
#include "host/model/report.hpp"

namespace kitrig::cli {
namespace {

class HelpFormatter : public CLI::Formatter {
public:
    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_option_text().empty() ? "" : " " + option->get_option_text();
    }

    std::string make_option_usage(const CLI::Option* option) const override {
        return option->get_name(true) + (option->get_expected_max() > 1 ? "..." : "");
    }
};

// An argument, and the text that the command line gave for it. It is read only after CLI11 has
// finished, so that --help works beside a bad value.
struct GivenArgument {
    Argument argument;
    std::vector<std::string> values;

    bool is_positional() const { return !argument.names.starts_with('-'); }
    bool is_missing() const {
        const Target::Count count = argument.target.count;
        return values.empty() && (count == Target::Count::required ||
                                  (count == Target::Count::many && is_positional()));
    }
};

CLI::Option* declare(CLI::App& app, GivenArgument& given) {
    const Argument& argument = given.argument;
    if (argument.target.count == Target::Count::flag) {
        return app.add_flag_callback(
            argument.names, [&given] { given.values = {""}; }, argument.help);
    }
    if (argument.target.count == Target::Count::many) {
        return app.add_option(argument.names, given.values, argument.help)
            ->allow_extra_args(given.is_positional());
    }
    const auto keep = [&given](const std::string& value) {
        if (value.empty() || value.starts_with("--")) {
            throw InputError(given.argument.names + " needs a value");
        }
        given.values = {value};
    };
    return app.add_option_function<std::string>(argument.names, keep, argument.help);
}

class Parser {
public:
    explicit Parser(const CommandLine& program) : root_(program.summary, program.name) {
        root_.formatter(std::make_shared<HelpFormatter>());
        root_.get_formatter()->column_width(24);
        root_.get_formatter()->label("SUBCOMMAND", "COMMAND");
        root_.allow_extras()->require_subcommand(0, 1)->group("Commands")->footer(program.details);
        root_.set_help_flag("-h,--help", "Print this help");
        root_.set_version_flag("--version", program.name + " " KITRIG_VERSION, "Print the version");
        for (const auto& command : program.commands) {
            add_command(*command);
        }
    }

    // Null if help or the version was asked for, and has been printed.
    Command* parse(int argc, const char* const* argv) {
        try {
            root_.parse(argc, argv);
        } catch (const CLI::Success& request) {
            root_.exit(request);
            return nullptr;
        } catch (const CLI::ParseError& error) {
            refuse(error.what());
        }
        refuse_extras();
        for (const Entry& entry : entries_) {
            if (entry.app == chosen_apps().back()) {
                store_values(entry);
                start_logging(is_verbose_);
                return entry.command;
            }
        }
        refuse("give a command: " + CLI::detail::join(command_names(*chosen_apps().back()), ", "));
    }

private:
    struct Entry {
        Command* command;
        CLI::App* app;
        std::list<GivenArgument> arguments;  // CLI11 points into it
    };

    void add_command(Command& command) {
        const Usage usage = command.usage();
        CLI::App* app = &root_;
        std::istringstream words(usage.name);
        for (std::string word; words >> word;) {
            const auto known =
                app->get_subcommands([&](CLI::App* each) { return each->get_name() == word; });
            app = known.empty() ? app->add_subcommand(word) : known.front();
            // A word that only groups commands lists them all.
            const std::string before = app->get_description();
            app->description(before + (before.empty() ? "" : "; ") + usage.summary);
        }
        app->description(usage.summary)->footer(usage.details);
        std::list<GivenArgument>& arguments = entries_.emplace_back(Entry{&command, app}).arguments;
        for (const ArgumentGroup& group : usage.groups) {
            for (const Argument& argument : group.arguments) {
                declare(*app, arguments.emplace_back(GivenArgument{argument}))
                    ->option_text(argument.value_name)
                    ->group(group.heading);
            }
        }
        app->add_flag_callback(
            "-v,--verbose", [this] { is_verbose_ = true; },
            "Log what the rig does, on standard error");
    }

    std::vector<const CLI::App*> chosen_apps() const {
        std::vector<const CLI::App*> apps{&root_};
        while (!apps.back()->get_subcommands().empty()) {
            apps.push_back(apps.back()->get_subcommands().front());
        }
        return apps;
    }

    static std::vector<std::string> command_names(const CLI::App& app) {
        std::vector<std::string> names;
        for (const CLI::App* each : app.get_subcommands(nullptr)) {
            names.push_back(each->get_name());
        }
        return names;
    }

    void refuse_extras() const {
        for (const CLI::App* app : chosen_apps()) {
            for (const std::string& extra : app->remaining()) {
                if (extra != "--") {
                    refuse(describe_extra(*app, extra));
                }
            }
        }
    }

    static std::string describe_extra(const CLI::App& app, const std::string& extra) {
        std::vector<std::string> names = command_names(app);
        if (!extra.starts_with('-')) {
            return (names.empty() ? "unexpected argument " : "unknown command ") +
                   in_quotes(extra) + did_you_mean(extra, names);
        }
        if (!names.empty()) {
            return "unexpected " + in_quotes(extra) + ": options follow the command";
        }
        for (const CLI::Option* option : app.get_options()) {
            names.push_back(option->get_name());
        }
        const std::string name = extra.substr(0, extra.find('='));
        return "unknown option " + in_quotes(name) + did_you_mean(name, names);
    }

    void store_values(const Entry& entry) const {
        for (const GivenArgument& given : entry.arguments) {
            const Argument& argument = given.argument;
            if (given.is_missing()) {
                refuse(argument.names + " is required (" + argument.help + ")");
            }
            for (const std::string& value : given.values) {
                argument.target.store(argument.names, value);
            }
        }
    }

    [[noreturn]] void refuse(const std::string& cause) const {
        std::string words;
        for (const CLI::App* app : chosen_apps()) {
            words += app->get_name() + " ";
        }
        throw InputError(cause + "; see " + words + "--help");
    }

    CLI::App root_;
    std::list<Entry> entries_;
    bool is_verbose_ = false;
};

}  // namespace

int run_program(const CommandLine& program, int argc, const char* const* argv) {
    const auto complain = [&](ExitStatus status, const std::string& message) {
        reports::print(stderr, program.name + ": " + message + "\n");
        return static_cast<int>(status);
    };
    try {
        Command* command = Parser(program).parse(argc, argv);
        const ExitStatus status = command != nullptr ? command->run() : ExitStatus::pass;
        reports::refuse_if_output_was_lost();
        return static_cast<int>(status);
    } catch (const InputError& error) {
        return complain(ExitStatus::bad_input, error.what());
    } catch (const std::exception& error) {
        return complain(ExitStatus::no_verdict, rig_trouble(error).detail);
    }
}

}  // namespace kitrig::cli
