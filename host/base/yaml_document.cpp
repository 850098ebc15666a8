#include "host/base/yaml_document.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/units.hpp"
#include "host/base/words.hpp"

namespace kitrig::inline base {

void YamlNode::fail(const std::string& cause) const {
    throw InputError(*file_, line_, cause);
}

void YamlNode::refuse(const std::string& wanted) const {
    std::string found = is_map() ? "a set of fields" : "a list";
    if (is_text() || is_empty()) {
        found = is_text() ? in_quotes(text_) : "empty";
    }
    fail(fmt::format("{} must be {}, not {}", key_.empty() ? "the file" : in_quotes(key_), wanted,
                     found));
}

const std::string& YamlNode::text() const {
    if (!is_text()) {
        refuse("a single value");
    }
    return text_;
}

std::int64_t YamlNode::integer(std::int64_t least, std::int64_t most) const {
    const auto number = parse_whole_number<std::int64_t>(text_);
    if (!number || *number < least || *number > most) {
        refuse(fmt::format("a whole number from {} to {}", least, most));
    }
    return *number;
}

bool YamlNode::boolean() const {
    const std::string word = to_upper(text_);
    if (word == "TRUE" || word == "YES" || word == "ON") {
        return true;
    }
    if (word != "FALSE" && word != "NO" && word != "OFF") {
        refuse("true or false");
    }
    return false;
}

Time YamlNode::duration() const {
    const auto span = parse_duration(text_);
    if (!span) {
        refuse("a time with its unit, such as 200 ms");
    }
    return *span;
}

double YamlNode::frequency() const {
    const auto hertz = parse_frequency(text_);
    if (!hertz) {
        refuse("a frequency, such as 2 MHz");
    }
    return *hertz;
}

std::size_t YamlNode::choice(const Words& words) const {
    for (std::size_t index = 0; index < words.size(); ++index) {
        if (is_text() && emu::equal_ignoring_case(words[index], text_)) {
            return index;
        }
    }
    refuse(fmt::format("{}{}", words.size() > 1 ? "one of " : "", fmt::join(words, ", ")));
}

const std::vector<YamlNode>& YamlNode::items() const {
    if (!is_list()) {
        refuse("a list");
    }
    return children_;
}

const std::vector<YamlNode>& YamlNode::items(std::size_t least, std::size_t most) const {
    if (items().size() < least || items().size() > most) {
        const auto count =
            least == most ? std::to_string(most) : fmt::format("{} to {}", least, most);
        fail(
            fmt::format("{} must have {} entries, not {}", in_quotes(key_), count, items().size()));
    }
    return children_;
}

const std::vector<YamlNode>& YamlNode::fields() const {
    if (!is_map()) {
        refuse("a set of fields (name: value)");
    }
    return children_;
}

const YamlNode& YamlNode::allow_only(const Words& keys) const {
    for (const YamlNode& field : fields()) {
        if (std::find(keys.begin(), keys.end(), field.key_) == keys.end()) {
            const std::string hint = did_you_mean(field.key_, keys);
            field.fail("unknown field " + in_quotes(field.key_) +
                       (hint.empty()
                            ? fmt::format("; the fields here are {}", fmt::join(keys, ", "))
                            : hint));
        }
    }
    return *this;
}

const YamlNode* YamlNode::find(std::string_view key) const {
    const auto found = std::ranges::find(fields(), key, &YamlNode::key_);
    return found == children_.end() ? nullptr : &*found;
}

YamlNode YamlNode::over(const YamlNode& base, int depth) const {
    YamlNode merged = as(Kind::map, key_, {});
    std::copy_if(base.fields().begin(), base.fields().end(), std::back_inserter(merged.children_),
                 [&](const YamlNode& each) { return find(each.key_) == nullptr; });
    for (const YamlNode& field : fields()) {
        const YamlNode* inherited = base.find(field.key_);
        const bool are_maps = inherited != nullptr && inherited->is_map() && field.is_map();
        merged.children_.push_back(are_maps && depth > 0 ? field.over(*inherited, depth - 1)
                                                         : field);
    }
    return merged;
}

YamlNode YamlNode::as(Kind kind, const std::string& key, std::vector<YamlNode> children) const {
    YamlNode node;
    node.file_ = file_;
    node.line_ = line_;
    node.kind_ = kind;
    node.key_ = key;
    node.children_ = std::move(children);
    return node;
}

YamlNode YamlNode::renamed(const std::string& key) const {
    YamlNode node = *this;
    node.key_ = key;
    return node;
}

YamlNode YamlNode::as_text(const std::string& key, const std::string& text) const {
    YamlNode node = as(Kind::text, key, {});
    node.text_ = text;
    return node;
}

YamlNode YamlNode::as_list(const std::string& key, std::vector<YamlNode> items) const {
    return as(Kind::list, key, std::move(items));
}

YamlNode YamlNode::as_map(const std::string& key, std::vector<YamlNode> fields) const {
    return as(Kind::map, key, std::move(fields));
}

const YamlNode& YamlNode::at(std::string_view key) const {
    const YamlNode* field = find(key);
    if (field == nullptr) {
        fail(fmt::format("{} lacks the field {}", key_.empty() ? "the file" : in_quotes(key_),
                         in_quotes(key)));
    }
    return *field;
}

std::string YamlNode::text_or(std::string_view key, const std::string& otherwise) const {
    return find(key) != nullptr && !at(key).is_empty() ? at(key).text() : otherwise;
}

std::span<const YamlNode> YamlNode::items_at(std::string_view key) const {
    return find(key) != nullptr ? std::span(at(key).items()) : std::span<const YamlNode>();
}

void YamlNode::require_format(int newest) const {
    const YamlNode& format = at("format");
    const std::int64_t version = format.integer(1, 9999);
    if (version > newest) {
        format.fail(fmt::format("format {} needs a newer kitrig; this one reads up to format {}",
                                version, newest));
    }
}

}  // namespace kitrig::inline base
