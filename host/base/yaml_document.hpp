#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/base/errors.hpp"
#include "host/base/time.hpp"

namespace kitrig::inline base {

// A value in a YAML file that knows where it stands. Whatever is asked of it that it cannot give
// throws an InputError with the file, the line and the cause.
class YamlNode {
public:
    using Words = std::vector<std::string>;

    // The field that holds this value, or that holds the list in which it stands.
    const std::string& key() const { return key_; }
    long line() const { return line_; }
    [[noreturn]] void fail(const std::string& cause) const;

    bool is_empty() const { return kind_ == Kind::empty; }
    bool is_text() const { return kind_ == Kind::text; }
    bool is_list() const { return kind_ == Kind::list; }
    bool is_map() const { return kind_ == Kind::map; }

    const std::string& text() const;  // as written: 0123 and 1E5 stay text
    std::int64_t integer(std::int64_t least, std::int64_t most) const;
    bool boolean() const;
    Time duration() const;
    double frequency() const;
    std::size_t choice(const Words& words) const;  // the index of the word; case is ignored

    const std::vector<YamlNode>& items() const;
    const std::vector<YamlNode>& items(std::size_t least, std::size_t most) const;
    std::span<const YamlNode> one_or_items() const {
        return is_list() ? std::span(children_) : std::span(this, 1);
    }

    const std::vector<YamlNode>& fields() const;  // in the order of the file
    // Refuses any other field, and suggests the nearest. Returns this node.
    const YamlNode& allow_only(const Words& keys) const;
    const YamlNode* find(std::string_view key) const;  // null when it is left out
    const YamlNode& at(std::string_view key) const;
    // For fields that may be left out.
    std::string text_or(std::string_view key, const std::string& otherwise = "") const;
    std::span<const YamlNode> items_at(std::string_view key) const;

    // This document with what it lacks taken from `base`. A set of fields that both have is filled
    // up in the same way, `depth` levels deep.
    YamlNode over(const YamlNode& base, int depth = 1) const;

    // For translating an older format: other values that stand where this one does.
    YamlNode renamed(const std::string& key) const;
    YamlNode as_text(const std::string& key, const std::string& text) const;
    YamlNode as_list(const std::string& key, std::vector<YamlNode> items) const;
    YamlNode as_map(const std::string& key, std::vector<YamlNode> fields) const;

    // Checks the field `format` of a document.
    void require_format(int newest) const;

private:
    friend class YamlBuilder;
    enum class Kind { empty, text, list, map };

    YamlNode as(Kind kind, const std::string& key, std::vector<YamlNode> children) const;
    [[noreturn]] void refuse(const std::string& wanted) const;

    std::shared_ptr<const std::string> file_;
    long line_ = 1;
    Kind kind_ = Kind::empty;
    std::string key_;
    std::string text_;
    std::vector<YamlNode> children_;
};

// Puts the node's file and line before whatever `read` refuses.
template <typename Read>
auto at_line_of(const YamlNode& node, const Read& read) {
    try {
        return read();
    } catch (const InputError& error) {
        node.fail(error.what());
    }
}

// Reads the one document of a file. Refuses a repeated key, and sizes, nesting and aliases far
// beyond what anyone would write. `file` names the text in errors.
YamlNode parse_yaml(const std::string& text, const std::string& file);

}  // namespace kitrig::inline base
