#include "tests/tools/cpu-vectors/vector_file.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <nlohmann/json.hpp>
#include <sstream>
#include <stdexcept>

#include "host/base/errors.hpp"
#include "host/base/text_file.hpp"

namespace kitrig::test {
namespace {

using Json = nlohmann::json;
using Names = std::span<const char* const>;

constexpr std::array cycle_kinds{"r", "w", "-r", "-w", "z"};
constexpr std::array case_kinds{"op", "postbyte", "interrupt"};
constexpr std::array line_names{"irq", "firq", "nmi"};
constexpr std::array line_bits{emu::irq_line, emu::firq_line, emu::nmi_edge};
constexpr std::array advisory_flags{"nmi-latency", "sync-latency", "short-pulse", "mask-latency",
                                    "swi-collision"};

const Json& field(const Json& object, const std::string& name) {
    if (!object.contains(name)) {
        throw std::invalid_argument('"' + name + "\" is missing");
    }
    return object.at(name);
}

int number(const Json& value, const std::string& what, int most) {
    if (!value.is_number_unsigned() || value.get<std::uint64_t>() > static_cast<unsigned>(most)) {
        throw std::invalid_argument(what + " is not a number from 0 to " + std::to_string(most));
    }
    return value.get<int>();
}

std::size_t index_in(Names names, const Json& value) {
    return std::find(names.begin(), names.end(), value) - names.begin();
}

std::size_t choice(const Json& value, const std::string& what, Names names) {
    const std::size_t index = index_in(names, value);
    if (index == names.size()) {
        throw std::invalid_argument(value.dump() + " is not " + what);
    }
    return index;
}

const Json& rows(const Json& object, const std::string& name, std::size_t width) {
    const Json& list = field(object, name);
    const auto is_row = [width](const Json& row) { return row.is_array() && row.size() == width; };
    if (!list.is_array() || !std::all_of(list.begin(), list.end(), is_row)) {
        throw std::invalid_argument('"' + name + "\" is not a list of lists of " +
                                    std::to_string(width));
    }
    return list;
}

MachineState parse_state(const Json& object, std::span<const RegisterName> registers) {
    MachineState state;
    for (const RegisterName& reg : registers) {
        state.registers[reg.name] = number(
            field(object, reg.name), '"' + std::string(reg.name) + '"', (1 << 8 * reg.bytes) - 1);
    }
    for (const Json& row : rows(object, "ram", 2)) {
        state.memory[number(row[0], "an address", 0xFFFF)] = number(row[1], "a byte", 0xFF);
    }
    return state;
}

BusCycle parse_cycle(const Json& row) {
    BusCycle cycle{static_cast<BusCycle::Kind>(choice(row[2], "a type of cycle", cycle_kinds))};
    if (cycle.kind != BusCycle::Kind::released) {
        cycle.address = number(row[0], "a cycle's address", 0xFFFF);
    }
    if (cycle.kind == BusCycle::Kind::read || cycle.kind == BusCycle::Kind::write) {
        cycle.data = number(row[1], "a cycle's data", 0xFF);
    }
    return cycle;
}

Pulse parse_pulse(const Json& row) {
    constexpr int latest = std::numeric_limits<int>::max();
    return {line_bits.at(choice(row[0], "an interrupt line", line_names)),
            number(row[1], "a line's first cycle", latest),
            number(row[2], "a line's last cycle", latest)};
}

VectorCase parse_case(const Json& object, std::span<const RegisterName> registers) {
    VectorCase result;
    result.initial = parse_state(field(object, "initial"), registers);
    result.final = parse_state(field(object, "final"), registers);
    result.name = object.value("name", "");
    const std::size_t kind = choice(field(object, "kind"), "a kind of case", case_kinds);
    result.is_one_instruction = kind != index_in(case_kinds, "interrupt");
    result.cc_mask = number(field(object, "cc_mask"), "\"cc_mask\"", 0xFF);
    for (const Json& row : rows(object, "cycles", 3)) {
        result.cycles.push_back(parse_cycle(row));
    }
    if (result.cycles.empty()) {
        throw std::invalid_argument("\"cycles\" is empty");
    }
    if (object.contains("lines")) {
        for (const Json& row : rows(object, "lines", 3)) {
            result.pulses.push_back(parse_pulse(row));
        }
    }
    for (const Json& flag : object.value("flags", Json::array())) {
        result.is_advisory |= index_in(advisory_flags, flag) < advisory_flags.size();
    }
    return result;
}

// Vector files may be larger than read_text_file allows.
std::string whole_text(const std::string& path) {
    std::string text;
    TextReader reader(path);
    while (reader.append_to(text)) {
    }
    return text;
}

}  // namespace

const char* cycle_kind_name(BusCycle::Kind kind) {
    return cycle_kinds.at(static_cast<std::size_t>(kind));
}

std::vector<VectorCase> read_vector_file(const std::string& path,
                                         std::span<const RegisterName> registers) {
    std::vector<VectorCase> cases;
    std::istringstream lines(whole_text(path));
    std::string text;
    for (long line = 1; std::getline(lines, text); ++line) {
        if (text.find_first_not_of(" \t") == std::string::npos) {
            continue;
        }
        try {
            cases.push_back(parse_case(Json::parse(text), registers));
            cases.back().line = line;
        } catch (const Json::parse_error& error) {
            throw InputError(path, line, "not valid JSON at column " + std::to_string(error.byte));
        } catch (const std::exception& error) {
            throw InputError(path, line, error.what());
        }
    }
    if (cases.empty()) {
        throw InputError(path, "holds no cases");
    }
    return cases;
}

}  // namespace kitrig::test
