#include "host/diagnosis/board_prom.hpp"

#include <fmt/core.h>

#include "host/base/checksums.hpp"
#include "host/base/errors.hpp"
#include "host/diagnosis/diagnosis.hpp"
#include "host/io/images/known_roms.hpp"
#include "host/io/images/rom_cache.hpp"

namespace kitrig::diagnosis {
namespace {

std::string bad_rows_text(const images::RomMatch& match, emu::AddressRange prom) {
    std::vector<emu::AddressRange> rows;
    rows.reserve(match.bad_rows.size());
    for (const std::size_t row : match.bad_rows) {
        rows.push_back({static_cast<std::uint16_t>(prom.first + row * match.row_size),
                        static_cast<std::uint32_t>(match.row_size)});
    }
    return keylink::ranges_text(keylink::address_set(rows));
}

void blame_bad_bytes(BoardProm& prom, const images::RomMatch& match, const Profile& profile) {
    std::string damage = "bad bytes within " + bad_rows_text(match, profile.monitor_rom);
    if (!match.sound.empty()) {
        const auto bytes =
            keylink::differences({profile.monitor_rom.first, match.sound}, prom.bytes);
        prom.suspects = flipped_bits(bytes, profile);
        damage = keylink::differences_text(bytes);
        if (prom.suspects.size() == 1) {
            damage += " (" + prom.suspects.front().fault_id + ")";
        }
    }
    prom.check.verdict = Verdict::fail;
    prom.check.detail = fmt::format(
        "the PROM is {}: {}; if it was changed on purpose, give its file with "
        "--rom",
        match.description(), damage);
}

void judge_prom(BoardProm& prom, const Reference& stand_in, const PromAdvice& advice) {
    const Profile& profile = *stand_in.profile;
    std::vector<images::KnownRom> known = images::known_roms();
    known.push_back({"the monitor beside the profile", profile.name,
                     images::fingerprint_of(stand_in.rom), stand_in.rom});
    const std::optional<images::RomMatch> match = images::match_rom(prom.bytes, known);
    prom.facts.insert(prom.facts.begin(), {"PROM SHA-256", sha256_text(prom.bytes)});
    if (!match) {
        prom.name = "(unknown)";
        prom.check.detail = fmt::format(
            "the board's PROM (CRC32 {}) is none that kitrig knows to be good; if you trust it, "
            "save it with '{}', and give --rom prom.bin",
            crc32_text(prom.bytes), advice.dump_command(profile));
        return;
    }
    prom.name = match->description();
    prom.sound = match->sound;
    if (match->is_exact) {
        prom.check =
            validation::part_check(PartKind::prom, Verdict::pass, "the board holds " + match->name);
    } else {
        blame_bad_bytes(prom, *match, profile);
    }
    if (!prom.sound.empty()) {
        images::cache_rom(prom.sound);
    }
}

// Someone with no file of the PROM may have read it before, out of this board or another.
std::string cached_files_text(const std::string& board) {
    std::string text;
    for (const images::KnownRom& known : images::known_roms()) {
        const auto file = images::cached_rom_file(known.fingerprint.sha256);
        if (known.board == board && file) {
            text += fmt::format("; {} is cached as {}", known.name, *file);
        }
    }
    return text;
}

}  // namespace

std::string PromAdvice::dump_command(const Profile& profile) const {
    const emu::AddressRange prom = profile.monitor_rom;
    return fmt::format("kitrig dump {:04X} {:04X} -o prom.bin{}", prom.first,
                       prom.first + prom.size - 1, options);
}

BoardProm read_board_prom(drive::Session& session, const PromAdvice& advice,
                          const keylink::TransferOptions& options) {
    BoardProm prom{validation::part_check(PartKind::prom, Verdict::error)};
    try {
        emu::MemoryImage image;
        const Check read =
            keylink::dump_memory(session, session.profile().monitor_rom, image, options);
        prom.bytes = image.blocks().at(0).bytes;
        prom.facts.push_back({"PROM read", fmt::format("in {:.1f} s of board time: {}",
                                                       to_seconds(session.now()), read.detail)});
        judge_prom(prom, session.reference(), advice);
    } catch (const RigError& error) {
        prom.check.detail = fmt::format(
            "the PROM could not be read: {}; with --rom FILE, validate can judge a board that does "
            "not answer{}",
            error.what(), cached_files_text(session.profile().name));
    }
    prom.board_time = session.now();
    return prom;
}

void describe_prom(const BoardProm& prom, Report& report) {
    report.rom = prom.name;
    std::erase_if(report.facts, [](const Fact& fact) { return fact.label.starts_with("PROM "); });
    report.facts.insert(report.facts.end(), prom.facts.begin(), prom.facts.end());
}

void describe_prom(std::span<const std::uint8_t> rom, const std::string& name_if_unknown,
                   Report& report) {
    const std::optional<images::RomMatch> match = images::match_rom(rom);
    describe_prom({.name = match ? match->description() : name_if_unknown,
                   .facts = {{"PROM SHA-256", sha256_text(rom)}}},
                  report);
}

}  // namespace kitrig::diagnosis
