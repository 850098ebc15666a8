#include "host/checks/regress/accepted.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/base/checksums.hpp"
#include "host/base/text.hpp"
#include "host/base/text_file.hpp"
#include "host/base/yaml_document.hpp"

namespace kitrig::regress {
namespace {

constexpr int accepted_format = 1;
constexpr std::size_t bytes_in_row = 32;

Example read_example(const YamlNode& node, BoardLayout& layout) {
    Example example;
    if (const YamlNode* aspect = node.find("what")) {
        example.aspect = static_cast<Aspect>(aspect->choice(aspect_names()));
    }
    const YamlNode& keys = node.at("keys");
    const std::string& text = keys.text();
    example.keys = at_line_of(keys, [&] { return layout.alphabet.parse(text); });
    return example;
}

Prom read_prom(const YamlNode& rows, std::size_t size) {
    Prom prom;
    for (const YamlNode& row : rows.items()) {
        const std::string& text = row.text();
        for (std::size_t at = 0; at < text.size(); at += 2) {
            const auto byte = parse_whole_number<std::uint8_t>(text.substr(at, 2), 16);
            if (!byte || at + 2 > text.size()) {
                row.fail("a row of the PROM must be pairs of hex digits");
            }
            prom.push_back(*byte);
        }
    }
    if (prom.size() != size) {
        rows.fail(fmt::format("the PROM has {} bytes, and the board's has {}", prom.size(), size));
    }
    return prom;
}

std::vector<YamlNode> items_or_none(const YamlNode& list) {
    return list.is_empty() ? std::vector<YamlNode>{} : list.items();
}

Accepted::Revision read_revision(const YamlNode& node, BoardLayout& layout) {
    node.allow_only({"old_sha256", "new_sha256", "examples", "prom"});
    Accepted::Revision revision{node.at("old_sha256").text(),
                                read_prom(node.at("prom"), layout.profile->monitor_rom.size)};
    if (sha256_text(revision.prom) != node.at("new_sha256").text()) {
        node.at("prom").fail(
            "the PROM does not match new_sha256; write the file again with --accept");
    }
    for (const YamlNode& item : items_or_none(node.at("examples"))) {
        revision.examples.push_back(read_example(item.allow_only({"what", "keys"}), layout));
    }
    return revision;
}

std::string yaml_quoted(const std::string& text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\' || (letter >= 0 && letter < ' ')) {
            quoted += letter < ' ' ? fmt::format("\\x{:02X}", letter) : std::string{'\\', letter};
        } else {
            quoted += letter;
        }
    }
    return quoted + '"';
}

bool is_same_trial(const Example& one, const Example& other) {
    return one.aspect == other.aspect && one.keys == other.keys;
}

bool is_reported(const Example& example, const std::vector<Difference>& differences) {
    const auto is_same = [&](const Example& other) { return is_same_trial(example, other); };
    return std::ranges::any_of(
        differences, [&](auto& each) { return std::ranges::any_of(each.examples, is_same); });
}

}  // namespace

const Accepted::Entry* Accepted::find(const Example& example) const {
    const auto found = std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) {
        return is_same_trial(entry.example, example) && entry.example.results == example.results;
    });
    return found == entries.end() ? nullptr : &*found;
}

Accepted read_accepted(const std::string& path, BoardLayout& layout) {
    const YamlNode document = parse_yaml(read_text_file(path), path);
    document.require_format(accepted_format);
    document.allow_only({"format", "board", "differences", "revision"});
    if (const YamlNode& board = document.at("board"); board.text() != layout.profile->name) {
        board.fail(fmt::format("these differences are of the board {}, not {}; see --board",
                               board.text(), layout.profile->name));
    }
    Accepted accepted;
    for (const YamlNode& item : items_or_none(document.at("differences"))) {
        item.allow_only({"what", "keys", "old", "new", "note"});
        Accepted::Entry& entry = accepted.entries.emplace_back();
        entry.example = read_example(item, layout);
        entry.example.results = {item.at("old").text(), item.at("new").text()};
        const YamlNode* note = item.find("note");
        entry.note = note == nullptr || note->is_empty() ? "" : note->text();
    }
    if (const YamlNode* revision = document.find("revision")) {
        accepted.revision = read_revision(*revision, layout);
    }
    return accepted;
}

std::string accepted_text(const BoardLayout& layout, const Revisions& revisions,
                          const std::vector<Difference>& differences, const Accepted& earlier) {
    std::string entries;
    std::string examples;
    for (const Difference& difference : differences) {
        for (const Example& example : difference.examples) {
            const std::string& what = aspect_names().at(static_cast<std::size_t>(example.aspect));
            const std::string keys = layout.alphabet.text(example.keys);
            const Accepted::Entry* known = earlier.find(example);
            entries += fmt::format(
                "  - what: {}\n    keys: {}\n    old: {}\n    new: {}\n    note: {}\n", what, keys,
                yaml_quoted(example.results[old_side]), yaml_quoted(example.results[new_side]),
                yaml_quoted(known != nullptr ? known->note : ""));
            examples += fmt::format("    - {{what: {}, keys: {}}}\n", what, keys);
        }
    }
    const std::span<const std::uint8_t> prom = revisions[new_side].rom;
    std::string rows;
    for (std::size_t at = 0; at < prom.size(); at += bytes_in_row) {
        const auto row = prom.subspan(at, std::min(bytes_in_row, prom.size() - at));
        rows += fmt::format("    - \"{:02X}\"\n", fmt::join(row, ""));
    }
    return fmt::format(
        "# Intended differences, for kitrig regress --accepted. Delete one to refuse it.\n"
        "format: {}\nboard: {}\ndifferences:\n{}\n"
        "# The PROM that was accepted. Do not edit this part.\n"
        "revision:\n  old_sha256: \"{}\"\n  new_sha256: \"{}\"\n  examples:\n{}  prom:\n{}",
        accepted_format, yaml_quoted(layout.profile->name), entries,
        sha256_text(revisions[old_side].rom), sha256_text(prom), examples, rows);
}

SearchResult search_beyond(const Accepted& accepted, const BoardLayout& layout,
                           const Revisions& revisions, SearchOptions options) {
    const Prom& old_prom = revisions[old_side].rom;
    const bool has_baseline = accepted.revision && old_prom != revisions[new_side].rom &&
                              accepted.revision->old_sha256 == sha256_text(old_prom);
    std::vector<Example> listed;
    for (const Accepted::Entry& entry : accepted.entries) {
        listed.push_back(entry.example);
        options.pinned.push_back(entry.example.keys);
    }
    if (has_baseline) {
        const std::vector<Example>& written = accepted.revision->examples;
        listed.insert(listed.end(), written.begin(), written.end());
    }
    SearchResult result =
        search(layout, revisions, has_baseline ? accepted.revision->prom : old_prom, options);
    for (const Example& each : listed) {
        if (!is_reported(each, result.differences)) {
            if (auto example = revisions.compare(each.aspect, each.keys)) {
                result.differences.push_back({{std::move(*example)}});
            }
        }
    }
    for (Difference& difference : result.differences) {
        for (Example& example : difference.examples) {
            example.is_accepted = accepted.find(example) != nullptr;
        }
    }
    return result;
}

}  // namespace kitrig::regress
