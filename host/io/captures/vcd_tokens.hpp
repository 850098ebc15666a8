#pragma once

#include <string>
#include <string_view>

#include "host/base/text_file.hpp"

namespace kitrig::captures {

// Splits a VCD file at white space, holding only one piece of it at a time.
class VcdTokens {
public:
    explicit VcdTokens(const std::string& path) : path_(path), reader_(path) {}

    // Empty at the end of the file. The view lasts until the next call.
    std::string_view next() {
        while (true) {
            const char* const text = text_.data();
            std::size_t at = at_;
            for (; at < whole_tokens_end_ && is_space(text[at]); ++at) {
                line_ += text[at] == '\n' ? 1 : 0;
            }
            if (at < whole_tokens_end_) {
                const std::size_t start = at;
                while (!is_space(text[at])) {
                    ++at;
                }
                at_ = at;
                token_line_ = line_;
                return {text + start, at - start};
            }
            if (!refill()) {
                return {};
            }
        }
    }

    // The tokens up to the $end that closes `keyword`, joined by spaces. A long text is cut short.
    std::string section(const std::string& keyword);

    // The line of the last token.
    long line() const { return token_line_; }

    double fraction_read() const { return reader_.fraction_read(); }

    // Throws InputError for the last token.
    [[noreturn]] void refuse(const std::string& cause) const;
    [[noreturn]] void refuse_line(long line, const std::string& cause) const;

private:
    static bool is_space(char character) { return static_cast<unsigned char>(character) <= ' '; }
    bool refill();

    std::string path_;
    TextReader reader_;
    std::string text_;
    std::size_t at_ = 0;
    std::size_t whole_tokens_end_ = 0;  // follows a space, so no token before it is split
    long line_ = 1;
    long token_line_ = 1;
    bool is_drained_ = false;
};

}  // namespace kitrig::captures
