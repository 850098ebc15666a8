#include "tests/tools/with-virtual-probe/options.hpp"

#include "host/base/errors.hpp"
#include "host/base/units.hpp"
#include "host/base/words.hpp"

namespace kitrig {
namespace {

constexpr int most_probes = 9;

int parse_digit(const std::string& option, const std::string& text, int highest) {
    if (text.size() != 1 || text[0] < '0' || text[0] > '0' + highest) {
        throw InputError(option,
                         in_quotes(text) + " is not a number from 0 to " + std::to_string(highest));
    }
    return text[0] - '0';
}

// Picks the values of a repeated option that are meant for one bench: VALUE, or VALUE@NUMBER.
struct BenchSelector {
    int number;
    int count;

    std::vector<std::string> values(const std::string& option,
                                    const std::vector<std::string>& given) const {
        std::vector<std::string> picked;
        for (const std::string& value : given) {
            const std::size_t at = value.rfind('@');
            if (at == std::string::npos ||
                parse_digit(option, value.substr(at + 1), count - 1) == number) {
                picked.push_back(value.substr(0, at));
            }
        }
        return picked;
    }

    std::optional<Time> delay(const std::string& option,
                              const std::vector<std::string>& given) const {
        std::optional<Time> span;
        for (const std::string& value : values(option, given)) {
            span = parse_duration(value);
            span = span ? span : parse_duration(value + "s");
            if (!span) {
                throw InputError(option, in_quotes(value) + " is not a number of seconds");
            }
        }
        return span;
    }
};

}  // namespace

std::vector<cli::ArgumentGroup> WrapperArguments::groups() {
    return {board_.group(),
            virtual_board_.group(),
            {"Bench",
             {{"--probes", &probes_, "N", "How many probes, each with a board (default: 1)"},
              {"--ready-after", &ready_after_, "SECONDS",
               "The probe answers only this long after it is first opened"},
              {"--unplug-after", &unplug_after_, "SECONDS", "It is unplugged after this long"},
              {"--freeze-after", &freeze_after_, "SECONDS", "It stops answering after this long"},
              {"--no-wait", &no_wait_, "", "Simulated time does not wait for a lagging command"}}}};
}

std::vector<BenchPlan> WrapperArguments::plans() const {
    const int count = parse_digit("--probes", probes_.value_or("1"), most_probes);
    const Reference reference = board_.reference();
    std::vector<BenchPlan> plans;
    for (int number = 0; number < count; ++number) {
        const BenchSelector selector{number, count};
        cli::VirtualBoardArguments board = virtual_board_;
        board.faults = selector.values("--fault", virtual_board_.faults);
        board.miswirings = selector.values("--miswire", virtual_board_.miswirings);
        sim::BoardSetup bench = board.bench(reference);
        bench.seed += number;
        plans.push_back({bench,
                         {selector.delay("--ready-after", ready_after_),
                          selector.delay("--unplug-after", unplug_after_),
                          selector.delay("--freeze-after", freeze_after_)}});
    }
    return plans;
}

}  // namespace kitrig
