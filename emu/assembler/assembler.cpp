#include "emu/assembler/assembler.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "emu/assembler/data.hpp"
#include "emu/assembler/encoder.hpp"

namespace kitrig::emu::inline assembler {
namespace {

// From then on an instruction may only grow, which ends any oscillation.
constexpr int free_passes = 8;
constexpr int most_passes = 64;
constexpr std::size_t most_mistakes = 50;
constexpr std::size_t bytes_in_listing_row = 5;

using SymbolTable = std::map<std::string, int>;

struct SourceLine {
    std::string_view text;
    Statement statement;
    std::string mistake;
    int address = 0;  // or the value that it defines
    std::vector<std::uint8_t> bytes;
};

// Text that was copied from a web page or a PDF has them.
std::string without_hard_spaces(std::string_view source) {
    constexpr std::string_view hard_space = "\u00A0";
    std::string text;
    while (!source.empty()) {
        const bool is_hard = source.starts_with(hard_space);
        text += is_hard ? ' ' : source.front();
        source.remove_prefix(is_hard ? hard_space.size() : 1);
    }
    return text;
}

std::vector<SourceLine> parse_lines(std::string_view source, CpuType cpu) {
    std::vector<SourceLine> lines;
    while (!source.empty()) {
        SourceLine& line = lines.emplace_back(SourceLine{source.substr(0, source.find('\n'))});
        source.remove_prefix(std::min(source.size(), line.text.size() + 1));
        try {
            line.statement = parse_statement(line.text, cpu);
        } catch (const SourceError& error) {
            line.mistake = error.what();
        }
    }
    return lines;
}

// One walk through the source. A symbol that is defined further on has the last pass's value.
class Pass {
public:
    Pass(CpuType cpu, SymbolTable predefined, const SymbolTable& earlier, bool only_grows)
        : cpu_(cpu), earlier_(earlier), only_grows_(only_grows) {
        result.symbols = std::move(predefined);
        scope_.symbol = [this](const std::string& name) { return look_up(name); };
    }

    void run(std::vector<SourceLine>& lines) {
        for (SourceLine& line : lines) {
            ++line_number_;
            const std::size_t last_size = line.bytes.size();
            line.bytes.clear();
            line.address = -1;
            try {
                if (!has_ended_ && !follow_condition(line.statement) && is_active()) {
                    assemble_line(line, only_grows_ ? last_size : 0);
                }
            } catch (const SourceError& error) {
                complain(error.what());
            }
        }
        if (!conditions_.empty()) {
            line_number_ = outermost_condition_line_;
            complain("an IFEQ or IFNE has no ENDC");
        }
    }

    // Checks that no two lines fill the same address.
    void build_image(const std::vector<SourceLine>& lines) {
        line_number_ = 0;
        for (const SourceLine& line : lines) {
            ++line_number_;
            int address = line.address;
            for (const std::uint8_t byte : line.bytes) {
                if (!result.image.bytes.emplace(address, byte).second) {
                    complain("$" + hex_text(address, 4) + " is filled a second time");
                    break;
                }
                ++address;
            }
        }
    }

    Assembly result;
    std::vector<AssemblyError::Mistake> mistakes;

private:
    void complain(const std::string& cause) {
        if (mistakes.size() < most_mistakes &&
            (mistakes.empty() || mistakes.back().line != line_number_)) {
            mistakes.push_back({line_number_, cause});
        }
    }

    Value look_up(const std::string& name) {
        for (const SymbolTable* table : {&std::as_const(result.symbols), &earlier_}) {
            if (const auto found = table->find(name); found != table->end()) {
                return found->second;
            }
        }
        complain(quoted(name) + " is not defined");
        return std::nullopt;
    }

    Value operand_value(const Statement& statement) const {
        const std::vector<std::string> parts = operand_parts(statement.tail);
        if (parts.size() > 1) {
            throw SourceError(statement.operation + " takes one value");
        }
        return evaluate(parts[0], scope_);
    }

    int operand_up_to(const Statement& statement, int most) const {
        const std::int64_t value = operand_value(statement).value_or(0);
        if (value < 0 || value > most) {
            throw SourceError(statement.operation + " takes 0 to " + std::to_string(most) +
                              " here, not " + std::to_string(value));
        }
        return static_cast<int>(value);
    }

    bool is_active() const { return conditions_.empty() || conditions_.back() == Branch::taken; }

    bool follow_condition(const Statement& statement) {
        const std::string& operation = statement.operation;
        if (operation == "IFEQ" || operation == "IFNE") {
            const bool was_active = is_active();
            if (conditions_.empty()) {
                outermost_condition_line_ = line_number_;
            }
            conditions_.push_back(Branch::inside_skipped);
            if (was_active) {
                const bool is_met = (operand_value(statement) == 0) == (operation == "IFEQ");
                conditions_.back() = is_met ? Branch::taken : Branch::skipped;
            }
        } else if (operation != "ELSE" && operation != "ENDC" && operation != "ENDIF") {
            return false;
        } else if (conditions_.empty()) {
            throw SourceError(operation + " has no IFEQ or IFNE before it");
        } else if (operation != "ELSE") {
            conditions_.pop_back();
        } else if (conditions_.back() != Branch::inside_skipped) {
            conditions_.back() = is_active() ? Branch::skipped : Branch::taken;
        }
        return true;
    }

    void define(const std::string& label, int value, bool may_change) {
        const std::string name = to_upper(label);
        if (result.symbols.contains(name) && !(may_change && variables_.contains(name))) {
            complain(quoted(label) + " is defined a second time");
            return;
        }
        result.symbols[name] = value;
        if (may_change) {
            variables_.insert(name);
        }
    }

    void assemble_line(SourceLine& line, std::size_t least_size) {
        const Statement& statement = line.statement;
        const std::string& operation = statement.operation;
        if (!line.mistake.empty()) {
            throw SourceError(line.mistake);
        }
        if (operation == "EQU" || operation == "=" || operation == "SET") {
            if (statement.label.empty()) {
                throw SourceError(operation + " needs a label");
            }
            if (const Value value = operand_value(statement)) {
                define(statement.label, static_cast<int>(*value), operation == "SET");
                line.address = static_cast<int>(*value & 0xFFFF);
            }
            return;
        }
        if (operation == "ORG") {
            scope_.location = operand_up_to(statement, 0xFFFF);
        }
        line.address = statement.label.empty() && operation.empty() ? -1 : scope_.location;
        if (!statement.label.empty()) {
            define(statement.label, scope_.location, false);
            result.labels.emplace(scope_.location, statement.label);
        }
        if (operation == "RMB") {
            scope_.location += operand_up_to(statement, 0x10000 - scope_.location);
        } else if (operation == "SETDP") {
            direct_page_ = operand_up_to(statement, cpu_ == CpuType::m6809 ? 0xFF : 0);
        } else if (operation == "END") {
            end(statement);
        } else if (!operation.empty() && operation != "ORG" && !is_listing_directive(operation)) {
            emit(line, encode(statement, least_size));
        }
    }

    void end(const Statement& statement) {
        has_ended_ = true;
        if (!statement.tail.starts_with('*') && !operand_parts(statement.tail)[0].empty()) {
            result.image.start = operand_up_to(statement, 0xFFFF);
        }
    }

    Encoding encode(const Statement& statement, std::size_t least_size) const {
        const std::string& operation = statement.operation;
        if (operation == "BSZ") {
            return {std::vector<std::uint8_t>(operand_up_to(statement, 0x10000 - scope_.location))};
        }
        if (operation == "FCC") {
            return encode_text(statement.tail, scope_);
        }
        if (operation == "FCB" || operation == "FDB") {
            return encode_data(statement.tail, operation == "FDB" ? 2 : 1, scope_);
        }
        return encode_instruction(statement, {cpu_, scope_, direct_page_, least_size});
    }

    void emit(SourceLine& line, Encoding encoding) {
        if (scope_.location + encoding.bytes.size() > 0x10000) {
            throw SourceError("the code runs past $FFFF");
        }
        emitted_ += encoding.bytes.size();
        if (emitted_ > 0x20000) {
            throw SourceError("there is far more code than 64 KiB of memory holds");
        }
        if (!encoding.out_of_range.empty()) {
            complain(encoding.out_of_range);
        }
        scope_.location += static_cast<int>(encoding.bytes.size());
        line.bytes = std::move(encoding.bytes);
    }

    enum class Branch { taken, skipped, inside_skipped };

    CpuType cpu_;
    const SymbolTable& earlier_;
    bool only_grows_;
    Scope scope_;
    std::set<std::string> variables_;
    std::vector<Branch> conditions_;
    int direct_page_ = 0;
    long line_number_ = 0;
    long outermost_condition_line_ = 0;
    std::size_t emitted_ = 0;
    bool has_ended_ = false;
};

std::string listing_of(const std::vector<SourceLine>& lines) {
    std::string listing;
    long number = 0;
    for (const SourceLine& line : lines) {
        const std::string place = std::to_string(++number);
        for (std::size_t at = 0; at == 0 || at < line.bytes.size(); at += bytes_in_listing_row) {
            std::string row = at == 0 ? place : "";
            row.insert(0, row.size() < 5 ? 5 - row.size() : 0, ' ');
            row += line.address < 0 ? "      " : "  " + hex_text(line.address + at, 4);
            for (std::size_t index = at; index < at + bytes_in_listing_row; ++index) {
                row += index < line.bytes.size() ? " " + hex_text(line.bytes[index], 2) : "   ";
            }
            row.append("  ").append(at == 0 ? line.text : "");
            listing.append(row, 0, row.find_last_not_of(" \r") + 1).append("\n");
        }
    }
    return listing;
}

}  // namespace

AssemblyError::AssemblyError(std::vector<Mistake> mistakes)
    : std::runtime_error("line " + std::to_string(mistakes.at(0).line) + ": " +
                         mistakes.at(0).cause),
      mistakes_(std::move(mistakes)) {}

std::string AssemblyError::text_for(const std::string& file) const {
    std::string text;
    for (const Mistake& mistake : mistakes_) {
        text += (text.empty() ? "" : "\n") + file + ":" + std::to_string(mistake.line) + ": " +
                mistake.cause;
    }
    return text;
}

Assembly assemble(std::string_view source, CpuType cpu,
                  const std::map<std::string, int>& predefined) {
    const std::string text = without_hard_spaces(source);
    std::vector<SourceLine> lines = parse_lines(text, cpu);
    SymbolTable earlier;
    for (int count = 0; count < most_passes; ++count) {
        Pass pass(cpu, predefined, earlier, count >= free_passes);
        pass.run(lines);
        if (pass.result.symbols != earlier) {
            earlier = std::move(pass.result.symbols);
            continue;
        }
        if (pass.mistakes.empty()) {
            pass.build_image(lines);
        }
        if (!pass.mistakes.empty()) {
            throw AssemblyError(std::move(pass.mistakes));
        }
        pass.result.listing = listing_of(lines);
        return std::move(pass.result);
    }
    throw AssemblyError(
        {{1, "the symbols do not settle: an ORG, RMB or condition depends on what follows it"}});
}

}  // namespace kitrig::emu::inline assembler
