#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <utility>

#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/base/yaml_document.hpp"

namespace kitrig::inline base {

// Builds the tree from the parser's events, because yaml-cpp's own tree accepts repeated keys and
// lets aliases multiply without limit.
class YamlBuilder : public YAML::EventHandler {
public:
    static constexpr std::size_t most_bytes = std::size_t{1} << 20;

    explicit YamlBuilder(const std::string& file)
        : file_(std::make_shared<const std::string>(file)) {}

    YamlNode take_root() {
        if (!root_) {
            throw InputError(*file_, 1, "the file is empty");
        }
        return std::move(*root_);
    }

    void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        if (!open_.empty()) {
            add(make(Kind::empty, mark), anchor);
        } else if (++empty_documents_ > most_depth) {
            // The parser can report these for ever without moving on, as at a stray comma.
            make(Kind::empty, mark).fail("not valid YAML: a stray character");
        }
    }

    void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  const std::string& value) override {
        YamlNode node = make(Kind::text, mark);
        node.text_ = value;
        add(std::move(node), anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const YamlNode place = make(Kind::empty, mark);
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) {
            place.fail("an alias stands inside the value that it names");
        }
        charge(found->second, place, open_.size());
        YamlNode copy = found->second;
        copy.line_ = place.line_;
        add(std::move(copy), YAML::NullAnchor);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open(make(Kind::list, mark), anchor);
    }
    void OnSequenceEnd() override { close(); }

    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open(make(Kind::map, mark), anchor);
    }
    void OnMapEnd() override { close(); }

private:
    using Kind = YamlNode::Kind;
    static constexpr std::size_t most_depth = 32;
    static constexpr std::size_t most_copied_bytes = 16 * most_bytes;

    struct Collection {
        YamlNode node;
        YAML::anchor_t anchor;
        std::optional<YamlNode> waiting_key;
        std::map<std::string, long> key_lines;
    };

    YamlNode make(Kind kind, const YAML::Mark& mark) const {
        YamlNode node;
        node.file_ = file_;
        node.line_ = mark.line + 1;
        node.kind_ = kind;
        return node;
    }

    static void check_depth(std::size_t depth, const YamlNode& place) {
        if (depth > most_depth) {
            place.fail("values are nested more than " + std::to_string(most_depth) + " deep");
        }
    }

    void charge(const YamlNode& copied, const YamlNode& place, std::size_t depth) {
        check_depth(depth, place);
        copied_bytes_ += sizeof copied + copied.key_.size() + copied.text_.size();
        if (copied_bytes_ > most_copied_bytes) {
            place.fail("anchors and aliases make the file too large");
        }
        for (const YamlNode& child : copied.children_) {
            charge(child, place, depth + 1);
        }
    }

    void open(YamlNode node, YAML::anchor_t anchor) {
        check_depth(open_.size() + 1, node);
        if (!open_.empty()) {
            const Collection& parent = open_.back();
            node.key_ = parent.waiting_key ? parent.waiting_key->text_ : parent.node.key_;
        }
        open_.push_back({std::move(node), anchor});
    }

    void close() {
        Collection done = std::move(open_.back());
        open_.pop_back();
        add(std::move(done.node), done.anchor);
    }

    void add(YamlNode node, YAML::anchor_t anchor) {
        if (anchor != YAML::NullAnchor) {
            charge(node, node, 0);
            anchors_[anchor] = node;
        }
        if (open_.empty()) {
            if (root_) {
                node.fail("a second document begins here; the file must hold one");
            }
            root_ = std::move(node);
        } else if (open_.back().node.is_list()) {
            node.key_ = open_.back().node.key_;
            open_.back().node.children_.push_back(std::move(node));
        } else {
            add_to_map(open_.back(), std::move(node));
        }
    }

    static void add_to_map(Collection& map, YamlNode node) {
        constexpr std::size_t longest_key = 200;
        if (map.waiting_key) {
            node.key_ = map.waiting_key->text_;
            node.line_ = map.waiting_key->line_;
            map.node.children_.push_back(std::move(node));
            map.waiting_key.reset();
            return;
        }
        if (!node.is_text() || node.text_.size() > longest_key) {
            node.fail("the name of a field must be a short text");
        }
        const auto first = map.key_lines.emplace(node.text_, node.line_);
        if (!first.second) {
            node.fail(in_quotes(node.text_) + " is given twice; it is also on line " +
                      std::to_string(first.first->second));
        }
        map.waiting_key = std::move(node);
    }

    std::shared_ptr<const std::string> file_;
    std::vector<Collection> open_;
    std::map<YAML::anchor_t, YamlNode> anchors_;
    std::size_t copied_bytes_ = 0;
    std::size_t empty_documents_ = 0;
    std::optional<YamlNode> root_;
};

namespace {

// Names a cause that the parser does not.
std::string syntax_hint(const std::string& text, long line_number) {
    std::istringstream lines(text);
    std::string line;
    for (long number = 0; number < line_number; ++number) {
        std::getline(lines, line);
    }
    if (line.find('\t') < line.find_first_not_of(" \t")) {
        return " (indent with spaces, not tabs)";
    }
    return line.starts_with("```") ? " (take out the ``` lines of Markdown)" : "";
}

// Text that was copied from a web page has no-break spaces, which YAML does not take for blanks.
std::string with_plain_spaces_after_colons(std::string text) {
    constexpr std::string_view hard = ":\u00A0";
    for (auto at = text.find(hard); at != std::string::npos; at = text.find(hard, at)) {
        text.replace(at, hard.size(), ": ");
    }
    return text;
}

}  // namespace

YamlNode parse_yaml(const std::string& text, const std::string& file) {
    if (text.size() > YamlBuilder::most_bytes) {
        throw InputError(file, "larger than 1 MiB, the limit for a YAML file");
    }
    if (const std::size_t nul = text.find('\0'); nul != std::string::npos) {
        throw InputError(file, 1 + std::count(text.begin(), text.begin() + nul, '\n'),
                         "not a text file");
    }
    YamlBuilder builder(file);
    try {
        std::istringstream stream(with_plain_spaces_after_colons(text));
        YAML::Parser parser(stream);
        while (parser.HandleNextDocument(builder)) {
        }
    } catch (const YAML::Exception& error) {
        const long line = std::max(error.mark.line + 1, 1);
        throw InputError(file, line, "not valid YAML: " + error.msg + syntax_hint(text, line));
    }
    return builder.take_root();
}

}  // namespace kitrig::inline base
