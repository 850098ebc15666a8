#include "emu/assembler/statement.hpp"

#include <algorithm>

#include "emu/assembler/expression.hpp"
#include "emu/assembler/opcodes.hpp"

namespace kitrig::emu::inline assembler {
namespace {

constexpr std::string_view blanks = " \t\r\f";

std::string_view without_blanks(std::string_view text) {
    return text.substr(std::min(text.size(), text.find_first_not_of(blanks)));
}

std::string_view take_word(std::string_view& text) {
    text = without_blanks(text);
    const std::size_t end =
        text.starts_with('=') ? 1 : std::min(text.size(), text.find_first_of(" \t\r\f;:="));
    const std::string_view word = text.substr(0, end + (text.substr(end).starts_with(':') ? 1 : 0));
    text = without_blanks(text.substr(word.size()));
    return word;
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

bool is_operation(std::string_view word, CpuType cpu) {
    const std::string upper = to_upper(word);
    return is_instruction(upper, cpu) || is_listing_directive(upper) ||
           is_among(upper, {"ORG", "EQU", "=", "SET", "RMB", "FCB", "FDB", "FCC", "BSZ", "SETDP",
                            "END", "IFEQ", "IFNE", "ELSE", "ENDC", "ENDIF"});
}

bool is_jump(std::string_view word, CpuType cpu) {
    const std::span<const Opcode> modes = opcodes_named(cpu, to_upper(word));
    return !modes.empty() &&
           (modes[0].mode == Mode::relative8 || modes[0].mode == Mode::relative16 ||
            is_among(modes[0].mnemonic, {"JMP", "JSR"}));
}

// The 6800's accumulator may stand apart, as in LDA A.
std::string take_operation(std::string_view& text, CpuType cpu) {
    std::string operation = to_upper(take_word(text));
    std::string_view rest = text;
    const std::string accumulator = to_upper(take_word(rest));
    if (cpu == CpuType::m6800 && (accumulator == "A" || accumulator == "B") &&
        is_instruction(operation + accumulator, cpu)) {
        operation += accumulator;
        text = rest;
    }
    return operation;
}

// The first column holds a label, unless it can only be an operation.
bool is_label(std::string_view line, CpuType cpu) {
    const bool is_in_first_column = blanks.find(line.front()) == std::string_view::npos;
    const std::string_view word = take_word(line);
    if (word.ends_with(':')) {
        return true;
    }
    const std::string next = take_operation(line, cpu);
    if (is_operation(word, cpu)) {
        return is_in_first_column && is_operation(next, cpu) && !is_jump(word, cpu);
    }
    return is_in_first_column || is_among(next, {"EQU", "="});
}

// A comment needs no mark, so a blank ends the operand unless an operator joins what follows.
bool operand_goes_on(const std::string& part, std::string_view rest) {
    if (rest.empty() || rest.starts_with(';')) {
        return false;
    }
    if (rest.starts_with(',') || part.empty() || part == "#" ||
        std::count(part.begin(), part.end(), '(') > std::count(part.begin(), part.end(), ')')) {
        return true;
    }
    const std::string_view sign = take_word(rest);
    const bool is_number = rest.find_first_of("0123456789$%(") == 0;
    take_word(rest);
    const bool is_lone_term = rest.empty() || rest.find_first_of(";+-*/&|^<>") == 0;
    return sign == "*" ? is_number && is_lone_term
                       : is_among(sign, {"+", "-", "/", "&", "|", "^", "<<", ">>"}) &&
                             (is_number || is_lone_term);
}

}  // namespace

bool is_instruction(std::string_view operation, CpuType cpu) {
    return !opcodes_named(cpu, operation).empty() || !translation_of(operation).empty();
}

bool is_listing_directive(std::string_view operation) {
    return is_among(operation, {"NAM", "OPT", "TTL", "PAGE", "PAG", "SPC"});
}

Statement parse_statement(std::string_view line, CpuType cpu) {
    const auto is_comment = [](std::string_view text) {
        return text.empty() || text.starts_with('*') || text.starts_with(';');
    };
    Statement statement;
    if (is_comment(without_blanks(line))) {
        return statement;
    }
    if (is_label(line, cpu)) {
        const std::string_view word = take_word(line);
        statement.label = word.substr(0, word.find(':'));
        if (!is_symbol_name(statement.label)) {
            throw SourceError(
                quoted(word) +
                " is not a label: use letters, digits, '_' and '.', and no digit first");
        }
    }
    if (!is_comment(line)) {
        statement.operation = take_operation(line, cpu);
        statement.tail = line;
    }
    return statement;
}

std::vector<std::string> operand_parts(std::string_view tail) {
    std::vector<std::string> parts(1);
    bool follows_operator = false;
    while (!tail.empty() && !tail.starts_with(';')) {
        std::size_t length = 1;
        if (blanks.find(tail.front()) != std::string_view::npos) {
            tail = without_blanks(tail);
            if (follows_operator) {
                follows_operator = false;
            } else if (operand_goes_on(parts.back(), tail)) {
                follows_operator = tail.size() > 2 && tail.find_first_of("+-*/&|^<>") == 0 &&
                                   tail.find_first_of(blanks) <= (tail[0] == tail[1] ? 2U : 1U);
            } else {
                break;
            }
            continue;
        }
        if (tail.starts_with(',')) {
            parts.emplace_back();
        } else {
            if (tail.starts_with('\'')) {
                length =
                    tail.substr(std::min<std::size_t>(2, tail.size())).starts_with('\'') ? 3 : 2;
            } else if (tail.starts_with('"')) {
                length = std::min(tail.find('"', 1), tail.size()) + 1;
            }
            parts.back() += tail.substr(0, length);
        }
        tail.remove_prefix(std::min(length, tail.size()));
    }
    return parts;
}

}  // namespace kitrig::emu::inline assembler
