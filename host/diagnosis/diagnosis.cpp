#include "host/diagnosis/diagnosis.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/diagnosis/advice.hpp"
#include "host/diagnosis/catalogue.hpp"
#include "host/diagnosis/line_search.hpp"
#include "host/diagnosis/part_search.hpp"

namespace kitrig::diagnosis {
namespace {

// More than validate takes to type its exercises and its loader.
constexpr std::size_t most_samples = 100'000;

// Faults this close to the best are reported as one group. An interval's misfit grows by 1 when its
// difference doubles, so less than this can be the timing of one key.
constexpr double same_misfit = 1.5;
// A fault further behind is not worth a measurement. It is a little less than one part's verdict.
constexpr double runner_up_misfit = 20;
// As many as a person will read.
constexpr std::size_t most_suspects = 5;
constexpr std::size_t most_memory_suspects = 16;

bool has_passed(const std::vector<Check>& checks, PartKind kind) {
    return std::any_of(checks.begin(), checks.end(), [kind](const Check& check) {
        return check.part.kind == kind && check.verdict == Verdict::pass;
    });
}

// The catalogue, without the memory that has been tested.
std::vector<emu::Fault> possible_faults(const Profile& profile, const std::vector<Check>& checks) {
    const bool is_rom_sound = has_passed(checks, PartKind::prom);
    const bool is_ram_sound = has_passed(checks, PartKind::ram);
    std::vector<emu::Fault> faults;
    for (const FaultClass& each : fault_catalogue(profile)) {
        const emu::Fault& first = each.faults.front();
        const bool is_rom = std::holds_alternative<emu::FlippedRomBit>(first.kind);
        if (!is_memory_fault(first) || !(is_rom ? is_rom_sound : is_ram_sound)) {
            faults.insert(faults.end(), each.faults.begin(), each.faults.end());
        }
    }
    return faults;
}

// The group that fits best is listed whole, apart from its bits of memory, which can be thousands.
std::vector<Suspect> suspects_among(const std::vector<Candidate>& candidates,
                                    const Profile& profile) {
    std::vector<Suspect> suspects;
    std::size_t group_size = 0;
    std::size_t memory_suspects = 0;
    std::size_t unlisted = 0;
    for (const Candidate& candidate : candidates) {
        const double behind = candidate.misfit - candidates.front().misfit;
        const bool is_in_group = behind < same_misfit;
        group_size += is_in_group ? 1 : 0;
        if (!is_in_group && (suspects.size() >= most_suspects || behind > runner_up_misfit)) {
            continue;
        }
        if (is_memory_fault(candidate.fault) && ++memory_suspects > most_memory_suspects) {
            unlisted += is_in_group ? 1 : 0;
            continue;
        }
        Suspect& suspect = suspects.emplace_back(suspect_for(candidate.fault, profile));
        suspect.evidence = is_in_group && suspects.size() > 1
                               ? "it fits as well as " + suspects.front().fault_id
                               : fmt::format("{}", fmt::join(candidate.evidence, "; "));
    }
    if (group_size > 1) {
        suspects.front().evidence += fmt::format(
            ". The probe cannot tell it from {} other fault{}{}", group_size - 1,
            group_size > 2 ? "s" : "",
            unlisted > 0 ? fmt::format(", of which {} bits of memory are not listed", unlisted)
                         : "");
    }
    return suspects;
}

std::vector<Suspect> suspects_in(Shortlist shortlist, const Profile& profile) {
    std::erase_if(shortlist.candidates, [&](const Candidate& candidate) {
        return candidate.evidence.empty() || candidate.misfit >= shortlist.healthy_misfit;
    });
    return suspects_among(shortlist.candidates, profile);
}

Shortlist shortlist_by_lines(const Reference& reference, const std::vector<Check>& checks,
                             const Evidence& evidence, const std::vector<emu::Fault>& faults) {
    const Record record(evidence.samples, *reference.profile, evidence.jitter);
    std::optional<Time> divergence;
    for (const Check& check : checks) {
        if (check.divergence && !divergence) {
            divergence = check.divergence->time;
        }
    }
    if (record.intervals.empty() ||
        (divergence && record.interval_at(*divergence) == record.intervals.size())) {
        return {};
    }
    // Where all that was typed has worked, a misfit of the healthy board is only power-on RAM.
    if (!divergence && has_passed(checks, PartKind::exercises) &&
        has_passed(checks, PartKind::link) && evidence.observations.failed_link_starts == 0) {
        divergence = Time::max();
    }
    return search_by_lines(record, reference, divergence, faults);
}

}  // namespace

std::vector<Suspect> flipped_bits(const std::vector<keylink::ByteDifference>& bytes,
                                  const Profile& profile) {
    std::vector<Suspect> suspects;
    for (const keylink::ByteDifference& byte : bytes) {
        for (int bit = 0; bit < 8 && suspects.size() < most_memory_suspects; ++bit) {
            if (((byte.expected ^ byte.observed) >> bit & 1) != 0) {
                suspects.push_back(suspect_for({emu::FlippedRomBit{byte.address, bit}}, profile));
                suspects.back().evidence =
                    "read from the board: " + keylink::differences_text({byte});
            }
        }
    }
    return suspects;
}

drive::SessionHooks Evidence::listen(drive::SessionHooks hooks, const ProbeInfo& source) {
    jitter = source.jitter;
    hooks.on_sample = [this, next = std::move(hooks.on_sample)](const Sample& sample) {
        if (samples.size() < most_samples) {
            samples.push_back(sample);
        }
        if (next) {
            next(sample);
        }
    };
    return hooks;
}

std::vector<Suspect> diagnose(const Reference& reference, const std::vector<Check>& checks,
                              const Evidence& evidence) {
    const Profile& profile = *reference.profile;
    return suspects_in(
        shortlist_by_lines(reference, checks, evidence, possible_faults(profile, checks)), profile);
}

std::vector<Suspect> diagnose(const validation::ValidationPlan& plan,
                              const std::vector<Check>& checks, const Evidence& evidence) {
    const Profile& profile = *plan.reference.profile;
    const validation::Observations& observations = evidence.observations;
    // Without the link the PROM is read from the display, which may itself be at fault.
    std::vector<Suspect> suspects;
    if (observations.has_link_started || observations.rom.size() == 1) {
        suspects = flipped_bits(observations.rom, profile);
    }
    if (!suspects.empty() && observations.ram.empty()) {
        return suspects;
    }
    std::vector<emu::Fault> faults = possible_faults(profile, checks);
    // However well it fits the display, no key changes a byte that came back under a CRC.
    std::erase_if(faults, [&observations](const emu::Fault& fault) {
        return !observations.ram.empty() &&
               (std::holds_alternative<emu::StuckContact>(fault.kind) ||
                std::holds_alternative<emu::IntermittentContact>(fault.kind));
    });
    const PartSearch parts(plan, checks, observations);
    const std::vector<Suspect> cells = suspects_among(parts.explain_ram(faults), profile);
    suspects.insert(suspects.end(), cells.begin(), cells.end());
    if (!suspects.empty()) {
        return suspects;
    }
    Shortlist shortlist = shortlist_by_lines(plan.reference, checks, evidence, faults);
    parts.refine(shortlist);
    return suspects_in(std::move(shortlist), profile);
}

}  // namespace kitrig::diagnosis
