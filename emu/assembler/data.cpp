#include "emu/assembler/data.hpp"

#include <algorithm>

namespace kitrig::emu::inline assembler {
namespace {

// Other characters would give bytes that depend on how the file was saved.
void put_ascii(std::string_view text, Encoding& encoding) {
    if (std::any_of(text.begin(), text.end(), [](unsigned char byte) { return byte > 0x7F; })) {
        throw SourceError(quoted(text) + " is not plain ASCII; give other bytes as numbers");
    }
    encoding.bytes.insert(encoding.bytes.end(), text.begin(), text.end());
}

}  // namespace

Encoding encode_data(std::string_view tail, int size, const Scope& scope) {
    Encoding encoding;
    const std::vector<std::string> parts = operand_parts(tail);
    for (const std::string_view part : parts) {
        if (size == 1 && part.size() >= 2 && part.starts_with('"') && part.ends_with('"')) {
            put_ascii(part.substr(1, part.size() - 2), encoding);
        } else {
            encoding.put(part.empty() && parts.size() > 1 ? 0 : evaluate(part, scope), size);
        }
    }
    return encoding;
}

Encoding encode_text(std::string_view tail, const Scope& scope) {
    Encoding encoding;
    const std::size_t digits = std::min(tail.size(), tail.find_first_not_of("0123456789"));
    if (digits > 0 && tail.substr(digits).starts_with(',')) {
        const std::size_t count = evaluate(tail.substr(0, digits), scope).value();
        if (tail.size() - digits - 1 < count) {
            throw SourceError("the text has fewer than " + std::to_string(count) + " characters");
        }
        put_ascii(tail.substr(digits + 1, count), encoding);
        return encoding;
    }
    const std::size_t end = tail.empty() ? std::string_view::npos : tail.find(tail.front(), 1);
    if (end == std::string_view::npos) {
        throw SourceError("FCC takes text between two equal marks, as in /TEXT/");
    }
    put_ascii(tail.substr(1, end - 1), encoding);
    tail.remove_prefix(std::min(tail.size(), tail.find_first_not_of(" \t", end + 1)));
    if (tail.starts_with(',')) {
        const Encoding more = encode_data(tail.substr(1), 1, scope);
        encoding.bytes.insert(encoding.bytes.end(), more.bytes.begin(), more.bytes.end());
        encoding.out_of_range = more.out_of_range;
    }
    return encoding;
}

}  // namespace kitrig::emu::inline assembler
