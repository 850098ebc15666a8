#include "host/io/captures/vcd_tokens.hpp"

#include <algorithm>

#include "host/base/errors.hpp"

namespace kitrig::captures {

std::string VcdTokens::section(const std::string& keyword) {
    constexpr std::size_t longest_kept = 1024;
    const long first_line = token_line_;
    std::string text;
    for (std::string_view token = next(); token != "$end"; token = next()) {
        if (token.empty()) {
            refuse_line(first_line, keyword + " has no $end: the file is cut off");
        }
        if (text.size() < longest_kept) {
            text.append(text.empty() ? "" : " ").append(token);
        }
    }
    return text;
}

void VcdTokens::refuse(const std::string& cause) const {
    const bool ends_in_mid_line = is_drained_ && at_ + 1 == text_.size();
    refuse_line(token_line_, cause + (ends_in_mid_line ? "; the file seems to be cut off" : ""));
}

void VcdTokens::refuse_line(long line, const std::string& cause) const {
    throw InputError(path_, line, cause);
}

bool VcdTokens::refill() {
    constexpr std::size_t longest_token = std::size_t{1} << 20;
    text_.erase(0, whole_tokens_end_);
    at_ = 0;
    whole_tokens_end_ = 0;
    if (is_drained_) {
        return false;
    }
    if (text_.size() > longest_token) {
        refuse_line(line_, "this is not VCD: a megabyte goes by without a space");
    }
    if (!reader_.append_to(text_)) {
        is_drained_ = true;
        text_ += ' ';
    }
    whole_tokens_end_ = text_.rend() - std::find_if(text_.rbegin(), text_.rend(), is_space);
    return true;
}

}  // namespace kitrig::captures
