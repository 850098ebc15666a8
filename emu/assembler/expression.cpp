#include "emu/assembler/expression.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace kitrig::emu::inline assembler {
namespace {

constexpr int deepest_nesting = 64;
constexpr std::int64_t largest_value = 0x7FFFFFFF;

struct BinaryOperator {
    std::string_view text;
    int precedence;
};
constexpr std::array<BinaryOperator, 10> binary_operators{{{"|", 1},
                                                           {"^", 2},
                                                           {"&", 3},
                                                           {"<<", 4},
                                                           {">>", 4},
                                                           {"+", 5},
                                                           {"-", 5},
                                                           {"*", 6},
                                                           {"/", 6},
                                                           {"%", 6}}};

bool is_symbol_character(char character) {
    return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_' ||
           character == '.';
}

std::int64_t apply_operator(char sign, std::int64_t left, std::int64_t right) {
    if ((sign == '/' || sign == '%') && right == 0) {
        throw SourceError("division by zero");
    }
    if ((sign == '<' || sign == '>') && (right < 0 || right > 31)) {
        throw SourceError("a shift must be by 0 to 31 bits");
    }
    switch (sign) {
        case '|': return left | right;
        case '^': return left ^ right;
        case '&': return left & right;
        case '<': return left * (std::int64_t{1} << right);
        case '>': return left >> right;
        case '+': return left + right;
        case '-': return left - right;
        case '*': return left * right;
        case '/': return left / right;
        default: return left % right;
    }
}

class ExpressionParser {
public:
    ExpressionParser(std::string_view text, const Scope& scope)
        : whole_(text), rest_(text), scope_(scope) {}

    Value parse() {
        const Value value = binary(1, 0);
        if (!rest_.empty()) {
            refuse();
        }
        return value;
    }

private:
    [[noreturn]] void refuse() const {
        throw SourceError(whole_.empty() ? "a value is missing"
                                         : quoted(whole_) + " is not an expression");
    }

    bool take(std::string_view text) {
        const bool is_next = rest_.starts_with(text);
        rest_.remove_prefix(is_next ? text.size() : 0);
        return is_next;
    }

    Value binary(int least_precedence, int depth) {
        Value left = unary(depth);
        for (;;) {
            const auto* const next = std::ranges::find_if(
                binary_operators,
                [this](const BinaryOperator& each) { return rest_.starts_with(each.text); });
            if (next == binary_operators.end() || next->precedence < least_precedence) {
                return left;
            }
            take(next->text);
            const Value right = binary(next->precedence + 1, depth);
            left =
                left && right ? Value(apply_operator(next->text[0], *left, *right)) : std::nullopt;
            if (left && std::abs(*left) > largest_value) {
                throw SourceError(quoted(whole_) + " is too large");
            }
        }
    }

    Value unary(int depth) {
        if (depth > deepest_nesting) {
            throw SourceError("the expression is nested too deeply");
        }
        for (const char sign : {'-', '+', '~'}) {
            if (take({&sign, 1})) {
                const Value value = unary(depth + 1);
                return !value || sign == '+' ? value : Value(sign == '-' ? -*value : ~*value);
            }
        }
        if (take("(")) {
            const Value value = binary(1, depth + 1);
            if (!take(")")) {
                refuse();
            }
            return value;
        }
        return take("*") ? scope_.location : term();
    }

    Value term() {
        if (rest_.size() >= 2 && take("'")) {
            const auto character = static_cast<unsigned char>(rest_.front());
            rest_.remove_prefix(1);
            take("'");
            return character;
        }
        int base = take("$") || take("0x") || take("0X") ? 16 : take("%") ? 2 : take("@") ? 8 : 10;
        std::string_view word(rest_.begin(),
                              std::find_if_not(rest_.begin(), rest_.end(), is_symbol_character));
        rest_.remove_prefix(word.size());
        if (base == 10 && is_symbol_name(word)) {
            return scope_.symbol(to_upper(word));
        }
        if (base == 10 && (word.ends_with('H') || word.ends_with('h'))) {
            base = 16;
            word.remove_suffix(1);
        }
        const auto number = parse_whole_number<std::int32_t>(word, base);
        if (!number) {
            refuse();
        }
        return *number;
    }

    std::string_view whole_;
    std::string_view rest_;
    const Scope& scope_;
};

}  // namespace

Value evaluate(std::string_view expression, const Scope& scope) {
    return ExpressionParser(expression, scope).parse();
}

bool is_symbol_name(std::string_view text) {
    return !text.empty() && std::isdigit(static_cast<unsigned char>(text.front())) == 0 &&
           std::all_of(text.begin(), text.end(), is_symbol_character);
}

std::string quoted(std::string_view text) {
    constexpr std::size_t longest = 40;
    std::string shown(text.substr(0, longest));
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char byte) { return byte < ' ' || byte > '~'; },
        '?');
    return "'" + shown + (text.size() > longest ? "...'" : "'");
}

}  // namespace kitrig::emu::inline assembler
