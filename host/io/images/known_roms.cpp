#include "host/io/images/known_roms.hpp"

#include <algorithm>
#include <sstream>

#include "host/base/builtin.hpp"
#include "host/base/checksums.hpp"
#include "host/base/yaml_document.hpp"
#include "host/io/images/image_file.hpp"
#include "host/io/images/rom_cache.hpp"

namespace kitrig::images {
namespace {

std::vector<std::uint16_t> read_group_checksums(const YamlNode& node) {
    std::istringstream words(node.text());
    std::vector<std::uint16_t> checksums;
    for (std::uint16_t checksum = 0; words >> std::hex >> checksum;) {
        checksums.push_back(checksum);
    }
    if (!words.eof() || checksums.size() != RomFingerprint::groups) {
        node.fail("expected 32 checksums of four hex digits");
    }
    return checksums;
}

std::vector<std::uint8_t> read_builtin_image(const YamlNode& node, const std::string& board) {
    const std::string file = "boards/" + board + "/" + node.text();
    const auto text = builtin_file(file);
    if (!text) {
        node.fail(file + " is not built in");
    }
    const std::string bytes =
        encode_image(parse_image({text->begin(), text->end()}, file).image, ImageFormat::binary);
    return {bytes.begin(), bytes.end()};
}

KnownRom read_known_rom(const YamlNode& node, const std::string& board) {
    node.allow_only({"name", "release", "image", "size", "sha256", "rows", "columns"});
    KnownRom known{node.at("name").text(), board};
    known.release = node.text_or("release");
    if (const YamlNode* image = node.find("image")) {
        known.image = read_builtin_image(*image, board);
        known.fingerprint = fingerprint_of(known.image);
    } else {
        known.fingerprint = {static_cast<std::size_t>(node.at("size").integer(1, 0x10000)),
                             node.at("sha256").text(), read_group_checksums(node.at("rows")),
                             read_group_checksums(node.at("columns"))};
    }
    return known;
}

std::vector<KnownRom> read_builtin_roms() {
    std::vector<KnownRom> all;
    for (const std::string& board : builtin_boards()) {
        if (const auto monitor = builtin_file("boards/" + board + "/monitor.bin")) {
            all.push_back({"kitrig's own monitor for " + board,
                           board,
                           fingerprint_of(*monitor),
                           {monitor->begin(), monitor->end()}});
        }
        if (const auto list = builtin_file("boards/" + board + "/known-roms.yaml")) {
            const auto listed = parse_known_roms({list->begin(), list->end()}, board);
            all.insert(all.end(), listed.begin(), listed.end());
        }
    }
    return all;
}

}  // namespace

const std::vector<KnownRom>& known_roms() {
    static const std::vector<KnownRom> all = read_builtin_roms();
    return all;
}

std::vector<KnownRom> parse_known_roms(const std::string& list, const std::string& board) {
    const YamlNode root = parse_yaml(list, "boards/" + board + "/known-roms.yaml");
    root.allow_only({"format", "roms"}).require_format(2);
    std::vector<KnownRom> listed;
    for (const YamlNode& node : root.at("roms").items()) {
        listed.push_back(read_known_rom(node, board));
    }
    return listed;
}

std::optional<std::string> identify_rom(std::span<const std::uint8_t> rom,
                                        const std::string& board) {
    const std::string sha256 = sha256_text(rom);
    for (const KnownRom& known : known_roms()) {
        if (known.board == board && known.fingerprint.sha256 == sha256) {
            return known.name;
        }
    }
    return std::nullopt;
}

std::optional<std::vector<std::uint8_t>> rom_at_hand(const std::string& sha256) {
    for (const KnownRom& known : known_roms()) {
        if (known.fingerprint.sha256 == sha256 && !known.image.empty()) {
            return known.image;
        }
    }
    return cached_rom(sha256);
}

std::optional<RomMatch> match_rom(std::span<const std::uint8_t> rom,
                                  const std::vector<KnownRom>& known) {
    const RomFingerprint seen = fingerprint_of(rom);
    const KnownRom* nearest = nullptr;
    std::size_t least = 2 * most_bad_bytes + 1;
    for (const KnownRom& each : known) {
        if (each.fingerprint.sha256 == seen.sha256) {
            return RomMatch{each.name, {}, seen.row_size(), {rom.begin(), rom.end()}, true};
        }
        // A bad byte spoils one row and one column.
        const std::size_t rows = differing_groups(seen.rows, each.fingerprint.rows).size();
        const std::size_t columns = differing_groups(seen.columns, each.fingerprint.columns).size();
        if (each.fingerprint.size == seen.size && std::max(rows, columns) <= most_bad_bytes &&
            rows + columns < least) {
            nearest = &each;
            least = rows + columns;
        }
    }
    if (nearest == nullptr) {
        return std::nullopt;
    }
    const RomFingerprint& sound = nearest->fingerprint;
    RomMatch match{nearest->name, differing_groups(seen.rows, sound.rows), seen.row_size(),
                   nearest->image};
    if (match.sound.empty()) {
        auto image = cached_rom(sound.sha256);
        match.sound = image ? *image : mend_rom(rom, sound).value_or(match.sound);
    }
    return match;
}

}  // namespace kitrig::images
