#include "host/io/images/reference_files.hpp"

#include <algorithm>
#include <filesystem>

#include "host/base/builtin.hpp"
#include "host/base/checksums.hpp"
#include "host/base/errors.hpp"
#include "host/base/words.hpp"
#include "host/io/images/assembly_file.hpp"
#include "host/io/images/known_roms.hpp"
#include "host/io/images/rom_file.hpp"
#include "host/io/profiles/profile_file.hpp"

namespace kitrig::images {
namespace {

std::optional<std::string> monitor_beside(const std::filesystem::path& profile) {
    std::error_code ignored;
    const std::filesystem::path folder =
        std::filesystem::is_directory(profile, ignored) ? profile : profile.parent_path();
    const std::filesystem::path monitor = folder / "monitor.asm";
    const bool is_there =
        std::filesystem::exists(profile, ignored) && std::filesystem::exists(monitor, ignored);
    return is_there ? std::optional(monitor.string()) : std::nullopt;
}

std::string monitor_stem(const std::string& board) {
    return "boards/" + board + "/monitor";
}

void use_builtin_monitor(Reference& reference) {
    const Profile& profile = *reference.profile;
    std::string stem = monitor_stem(profile.name);
    for (const std::string& base : profile.base_names) {
        if (!builtin_file(stem + ".bin")) {
            stem = monitor_stem(base);
        }
    }
    const auto binary = builtin_file(stem + ".bin");
    if (!binary || binary->size() != profile.monitor_rom.size) {
        return;
    }
    const auto source = builtin_file(stem + ".asm").value();
    reference.rom.assign(binary->begin(), binary->end());
    reference.labels = std::make_shared<const emu::Labels>(
        assemble_text(std::string(source.begin(), source.end()), profile.cpu, stem + ".asm")
            .labels);
}

// Its PROM is left empty if there is none to load.
Reference load_any_reference(std::shared_ptr<const Profile> profile, const std::string& board,
                             const std::optional<std::string>& rom) {
    Reference reference{std::move(profile)};
    reference.judged_aux_lines = reference.profile->wired_aux_lines();
    std::optional<std::string> path = rom ? rom : monitor_beside(board);
    for (const std::string& base : reference.profile->base_files) {
        path = path ? path : monitor_beside(base);
    }
    if (!path) {
        use_builtin_monitor(reference);
        return reference;
    }
    reference.profile = profiles::with_keys_beside(reference.profile, *path);
    reference.rom = load_rom(*path, *reference.profile);
    if (is_assembly_path(*path)) {
        reference.labels = std::make_shared<const emu::Labels>(
            assemble_file(*path, reference.profile->cpu).labels);
    }
    return reference;
}

void require_monitor_keys(const Profile& profile) {
    if (profile.key_timing.hold == 0) {
        throw InputError(
            "kitrig does not know how long to press the keys of the board " + profile.name +
            "; put monitor.keys.yaml beside its profile, or NAME.keys.yaml beside the PROM's file");
    }
}

// What the first release had in place of a built-in monitor.
std::vector<std::uint8_t> as_first_released(const std::vector<std::uint8_t>& rom) {
    for (const KnownRom& known : known_roms()) {
        const auto monitor = builtin_file(monitor_stem(known.board) + ".bin");
        if (known.release == "0.1.0" && monitor && std::ranges::equal(*monitor, rom)) {
            return known.image;
        }
    }
    return rom;
}

}  // namespace

Reference load_reference(std::shared_ptr<const Profile> profile, const std::string& board,
                         const std::optional<std::string>& rom) {
    Reference reference = load_any_reference(std::move(profile), board, rom);
    if (reference.rom.empty()) {
        throw InputError("kitrig has no monitor for the board " + reference.profile->name +
                         "; give its PROM with --rom, or put monitor.asm beside its profile");
    }
    require_monitor_keys(*reference.profile);
    return reference;
}

Reference load_stand_in(std::shared_ptr<const Profile> profile, const std::string& board) {
    Reference reference = load_any_reference(std::move(profile), board, {});
    require_monitor_keys(*reference.profile);
    reference.rom.resize(reference.profile->monitor_rom.size, 0xFF);
    return reference;
}

Reference with_rom(Reference reference, const std::vector<std::uint8_t>& rom) {
    if (rom != reference.rom) {
        reference.rom = rom;
        reference.labels = std::make_shared<const emu::Labels>();
    }
    return reference;
}

std::optional<std::vector<std::uint8_t>> find_recorded_rom(const RecordedRom& recorded,
                                                           const Reference& own,
                                                           const std::string& file) {
    if (recorded.sha256.empty()) {
        return recorded.is_of_first_release ? std::optional(as_first_released(own.rom))
                                            : std::nullopt;
    }
    if (recorded.sha256 == sha256_text(own.rom)) {
        return own.rom;
    }
    const auto known = std::ranges::find(known_roms(), recorded.sha256, [](const KnownRom& each) {
        return each.fingerprint.sha256;
    });
    const bool is_known = known != known_roms().end();
    if (is_known && profiles::load_profile(known->board).cpu != own.profile->cpu) {
        throw InputError(file,
                         "it was recorded with " + known->name + "; give --board " + known->board);
    }
    auto rom = rom_at_hand(recorded.sha256);
    if (rom && rom->size() == own.rom.size()) {
        return rom;
    }
    throw InputError(file, is_known
                               ? "it was recorded with " + known->name +
                                     ", which is not in the cache; give its file with --rom, or "
                                     "first run any command on such a board with --rom auto"
                               : "it was recorded with the PROM whose SHA-256 is " +
                                     in_quotes(recorded.sha256) + "; give its file with --rom");
}

Reference load_reference(const std::string& board) {
    return load_reference(std::make_shared<const Profile>(profiles::load_profile(board)), board);
}

}  // namespace kitrig::images
