#include "host/diagnosis/other_prom.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "host/base/errors.hpp"
#include "host/checks/validation/validation_plan.hpp"
#include "host/diagnosis/advice.hpp"
#include "host/io/images/known_roms.hpp"

namespace kitrig::diagnosis {
namespace {

// The fast link works with a clock that is off by less than this.
constexpr double link_clock_tolerance = 0.2;

std::string known_prom_sentence(const std::string& name, const PromAdvice& advice) {
    return fmt::format("the board holds another PROM than {}, namely {}; run '{} --rom auto'",
                       advice.rom, name, advice.command);
}

std::string unknown_prom_sentence(std::size_t differing, std::size_t read, const Profile& profile,
                                  const PromAdvice& advice) {
    return fmt::format(
        "the board holds another PROM than {}, or a badly damaged one ({} of the {} bytes read "
        "differ); if you trust it, save it with '{}', and give --rom prom.bin",
        advice.rom, differing, read, advice.dump_command(profile));
}

// As a PROM reads when one of its address lines is stuck.
bool repeats_itself(std::span<const std::uint8_t> rom) {
    for (std::size_t line = 1; line < rom.size(); line *= 2) {
        bool repeats = true;
        for (std::size_t offset = 0; repeats && (offset | line) < rom.size(); ++offset) {
            repeats = rom[offset] == rom[offset | line];
        }
        if (repeats) {
            return true;
        }
    }
    return false;
}

std::optional<std::string> other_prom_in(const validation::Observations& observations,
                                         const Reference& reference, const PromAdvice& advice) {
    if (observations.rom.empty()) {
        return std::nullopt;
    }
    const Profile& profile = *reference.profile;
    std::vector<std::uint8_t> held = reference.rom;
    for (const keylink::ByteDifference& byte : observations.rom) {
        held.at(byte.address - profile.monitor_rom.first) = byte.observed;
    }
    const std::optional<images::RomMatch> match = images::match_rom(held);
    if (match && match->is_exact) {
        return known_prom_sentence(match->name, advice);
    }
    if (observations.rom.size() <= images::most_bad_bytes) {
        return std::nullopt;
    }
    if (match && match->sound != reference.rom) {
        return known_prom_sentence(match->description(), advice);
    }
    // Without the link the bytes came through the display, which may itself be at fault.
    if (!observations.has_link_started ||
        (repeats_itself(held) && !repeats_itself(reference.rom))) {
        return std::nullopt;
    }
    return unknown_prom_sentence(observations.rom.size(), held.size(), profile, advice);
}

// The known PROM that alone has this checksum in that row. Many PROMs have blank rows.
const images::KnownRom* only_rom_with(std::uint16_t checksum, std::size_t row,
                                      const images::RomFingerprint& expected) {
    const std::vector<std::uint8_t> blank(expected.row_size(), 0xFF);
    if (checksum == expected.rows[row] || checksum == images::group_checksum(blank)) {
        return nullptr;
    }
    const images::KnownRom* found = nullptr;
    for (const images::KnownRom& known : images::known_roms()) {
        if (known.fingerprint.size == expected.size && known.fingerprint.rows[row] == checksum) {
            if (found != nullptr && found->fingerprint.sha256 != known.fingerprint.sha256) {
                return nullptr;
            }
            found = found != nullptr ? found : &known;
        }
    }
    return found;
}

std::size_t most_telling_row(const images::RomFingerprint& expected) {
    std::vector<long> named(images::RomFingerprint::groups);
    for (std::size_t row = 0; row < named.size(); ++row) {
        named[row] =
            std::ranges::count_if(images::known_roms(), [&](const images::KnownRom& known) {
                return only_rom_with(known.fingerprint.rows[row], row, expected) != nullptr;
            });
    }
    return std::ranges::max_element(named) - named.begin();
}

// A bad line or a bad cell between the PROM and the digits spoils one digit, or one bit.
bool differs_throughout(const std::vector<keylink::ByteDifference>& bytes, std::size_t read) {
    unsigned bits = 0;
    std::size_t in_both_digits = 0;
    for (const keylink::ByteDifference& byte : bytes) {
        const unsigned wrong = byte.expected ^ byte.observed;
        bits |= wrong;
        in_both_digits += (wrong & 0xF0) != 0 && (wrong & 0x0F) != 0 ? 1 : 0;
    }
    return bits == 0xFF && 2 * in_both_digits > read;
}

// However the probe is hooked up, what it reads in a digit follows from one digit of the true
// byte. Another PROM shows unlike digits where the reference has like ones.
bool could_be_misread(std::span<const std::uint8_t> own, std::span<const std::uint8_t> shown) {
    const auto follows = [&](int own_shift, int shown_shift) {
        std::map<int, int> read_as;
        for (std::size_t index = 0; index < shown.size(); ++index) {
            const int digit = shown[index] >> shown_shift & 0x0F;
            if (read_as.emplace(own[index] >> own_shift & 0x0F, digit).first->second != digit) {
                return false;
            }
        }
        return true;
    };
    return (follows(0, 0) || follows(4, 0)) && (follows(0, 4) || follows(4, 4));
}

// Empty unless the board shows every byte.
std::vector<std::uint8_t> type_through(emu::AddressRange range, const Reference& reference,
                                       const ReopenProbe& reopen) {
    try {
        const std::unique_ptr<Probe> probe = reopen();
        drive::Session session(*probe, reference);
        for (const int slowness : {1, keylink::slow_keys}) {
            drive::press_reset(session);
            const emu::MemoryBlock shown = drive::MonitorDriver(session, slowness).read(range);
            if (shown.bytes.size() == range.size) {
                return shown.bytes;
            }
        }
    } catch (const RigError&) {
        // The run has its verdict, which this would only have explained.
    }
    return {};
}

// One row of the PROM is enough to name it, and typing overwrites no RAM.
std::optional<std::string> look_for_other_prom(const Reference& reference,
                                               const ReopenProbe& reopen,
                                               const PromAdvice& advice) {
    const Profile& profile = *reference.profile;
    if (!reopen || !profile.monitor) {
        return std::nullopt;
    }
    const images::RomFingerprint expected = images::fingerprint_of(reference.rom);
    const std::size_t row = most_telling_row(expected);
    const auto own =
        std::span(reference.rom).subspan(row * expected.row_size(), expected.row_size());
    const emu::MemoryBlock block{
        static_cast<std::uint16_t>(profile.monitor_rom.first + row * own.size()),
        {own.begin(), own.end()}};
    const std::vector<std::uint8_t> shown = type_through(block.range(), reference, reopen);
    const std::vector<keylink::ByteDifference> wrong = keylink::differences(block, shown);
    if (wrong.empty()) {
        return std::nullopt;
    }
    if (const images::KnownRom* known =
            only_rom_with(images::group_checksum(shown), row, expected)) {
        return known_prom_sentence(known->name, advice);
    }
    if (differs_throughout(wrong, shown.size()) && !could_be_misread(own, shown)) {
        return unknown_prom_sentence(wrong.size(), shown.size(), profile, advice);
    }
    return std::nullopt;
}

// Another PROM may scan at another rate, so the clock is blamed only if the link bears that out.
std::optional<double> wrong_clock_factor(const Check& check,
                                         const validation::Observations& observations) {
    if (check.part.kind != PartKind::clock || check.measurements.empty() ||
        observations.has_link_started) {
        return std::nullopt;
    }
    const Measurement& clock = check.measurements.front();
    const double nominal =
        (clock.limits.low.value_or(clock.value) + clock.limits.high.value_or(clock.value)) / 2;
    const double factor = std::round(20 * clock.value / nominal) / 20;
    return std::abs(factor - 1) > link_clock_tolerance ? std::optional(factor) : std::nullopt;
}

}  // namespace

bool blame_other_prom(std::span<Check> checks, const Reference& reference,
                      const ReopenProbe& reopen, const PromAdvice& advice) {
    const auto has_diverged = [](const Check& check) {
        return check.verdict != Verdict::pass && check.divergence.has_value();
    };
    const auto sentence = std::ranges::any_of(checks, has_diverged)
                              ? look_for_other_prom(reference, reopen, advice)
                              : std::nullopt;
    for (Check& check : checks) {
        if (sentence && has_diverged(check)) {
            check.detail = *sentence;
            check.divergence.reset();
        }
    }
    return sentence.has_value();
}

bool blame_other_prom(Report& report, const validation::Observations& observations,
                      const Reference& reference, const ReopenProbe& reopen,
                      const PromAdvice& advice) {
    std::optional<std::string> sentence = other_prom_in(observations, reference, advice);
    if (!sentence && !observations.has_link_started && report.verdict() == Verdict::fail) {
        sentence = look_for_other_prom(reference, reopen, advice);
    }
    if (!sentence) {
        return false;
    }
    std::vector<Check> kept{validation::part_check(PartKind::prom, Verdict::fail, *sentence)};
    for (Check& check : report.checks) {
        const bool needs_monitor = check.divergence || check.part.kind == PartKind::clock ||
                                   check.part.kind == PartKind::link ||
                                   !observations.has_link_started;
        if (check.part.kind == PartKind::prom) {
            continue;
        }
        if (check.verdict != Verdict::fail || !needs_monitor) {
            kept.push_back(std::move(check));
        } else if (const auto factor = wrong_clock_factor(check, observations)) {
            report.suspects = {suspect_for({emu::WrongClock{*factor}}, *reference.profile)};
            report.suspects.back().evidence =
                "the scan runs at that rate, and the fast link does not start";
            kept.push_back(std::move(check));
        } else {
            report.not_tested.push_back({check.name, "it needs the PROM that the board holds"});
        }
    }
    report.checks = std::move(kept);
    return true;
}

}  // namespace kitrig::diagnosis
