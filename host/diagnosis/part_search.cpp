#include "host/diagnosis/part_search.hpp"

#include <algorithm>
#include <iterator>
#include <limits>
#include <set>
#include <utility>

#include "host/diagnosis/catalogue.hpp"

namespace kitrig::diagnosis {
namespace {

constexpr double other_verdict = 25;
constexpr double other_detail = 4;
constexpr double other_replies = 12;
constexpr double by_chance = 3;
constexpr double furthest_behind = 14;
// Typing the loader again and again takes far longer than any other part.
constexpr std::size_t most_tried_without_link = 12;

// Each address with the bits that were wrong there.
std::set<std::pair<int, int>> wrong_cells(const validation::Findings& findings) {
    std::set<std::pair<int, int>> cells;
    for (const keylink::ByteDifference& byte : findings.ram) {
        cells.emplace(byte.address, byte.expected ^ byte.observed);
    }
    return cells;
}

std::set<int> wrong_addresses(const validation::Findings& findings) {
    std::set<int> addresses;
    for (const keylink::ByteDifference& byte : findings.ram) {
        addresses.insert(byte.address);
    }
    return addresses;
}

bool could_spoil(const emu::Fault& fault, const keylink::ByteDifference& byte) {
    const std::vector<MemoryBit> bits = spoilt_bits(fault);
    return std::any_of(bits.begin(), bits.end(), [&](const MemoryBit& each) {
        return each.address == byte.address &&
               (each.bit < 0 || (byte.expected ^ byte.observed) == 1 << each.bit);
    });
}

}  // namespace

PartSearch::PartSearch(const validation::ValidationPlan& plan, const std::vector<Check>& checks,
                       const validation::Findings& findings)
    : findings_(findings), bench_(plan, diagnosis_seed, findings.link_place) {
    for (const Check& check : checks) {
        const std::optional<std::size_t> index =
            validation::Validation::linked_part_named(plan, check.name);
        // A pass in these takes long to imitate, and the other parts tell as much.
        const bool is_slow = check.name == validation::link_part_name ||
                             check.name == validation::prom_part_name ||
                             check.name == validation::ram_part_name;
        if (index &&
            (check.verdict == Verdict::fail || (check.verdict == Verdict::pass && !is_slow))) {
            parts_.push_back({*index, &check});
        }
    }
    std::stable_partition(parts_.begin(), parts_.end(),
                          [](const Part& part) { return part.observed->verdict == Verdict::fail; });
}

std::vector<Candidate> PartSearch::explain_ram(const std::vector<emu::Fault>& faults) const {
    constexpr std::size_t most_cells = 4;
    const std::set<int> addresses = wrong_addresses(findings_);
    const auto part =
        validation::Validation::linked_part_named(bench_.plan(), validation::ram_part_name);
    if (!part || addresses.empty() || addresses.size() > most_cells) {
        return {};
    }
    std::vector<emu::Fault> tried;
    std::copy_if(
        faults.begin(), faults.end(), std::back_inserter(tried), [&](const emu::Fault& fault) {
            return std::any_of(
                findings_.ram.begin(), findings_.ram.end(),
                [&](const keylink::ByteDifference& byte) { return could_spoil(fault, byte); });
        });
    const emu::Fault pair{emu::AliasedRamBytes{static_cast<std::uint16_t>(*addresses.begin()),
                                               static_cast<std::uint16_t>(*addresses.rbegin())}};
    if (addresses.size() == 2 && std::find(tried.begin(), tried.end(), pair) == tried.end()) {
        tried.push_back(pair);
    }
    const auto cells = wrong_cells(findings_);
    std::vector<Candidate> candidates;
    for (const emu::Fault& fault : tried) {
        const auto run = bench_.from_part(*part, fault);
        run->validation.run_next_part();
        const validation::Findings& made = run->validation.findings();
        const auto made_cells = wrong_cells(made);
        if (made.ram == findings_.ram) {
            candidates.push_back({fault, 0, {"with it the RAM test gives exactly these failures"}});
        } else if (wrong_addresses(made) == addresses) {
            candidates.push_back({fault,
                                  made_cells == cells ? by_chance : other_detail,
                                  {"with it the RAM test fails at the same place"}});
        } else if (!made_cells.empty() && std::includes(cells.begin(), cells.end(),
                                                        made_cells.begin(), made_cells.end())) {
            candidates.push_back(
                {fault, other_replies, {"it accounts for some of the RAM test's failures"}});
        } else if (std::holds_alternative<emu::StuckRamBit>(fault.kind) && !made_cells.empty()) {
            candidates.push_back({fault, other_verdict, {"the RAM test read this bit wrong"}});
        }
    }
    sort_candidates(candidates);
    return candidates;
}

void PartSearch::refine(Shortlist& shortlist) const {
    for (const Part& part : parts_) {
        shortlist.healthy_misfit += part.observed->verdict == Verdict::fail ? other_verdict : 0;
    }
    if (!findings_.has_link_started && shortlist.candidates.size() > most_tried_without_link) {
        // Where so many fit the lines, this would only reshuffle a group.
        if (shortlist.candidates[most_tried_without_link].rank() <
            shortlist.candidates.front().rank() + by_chance) {
            return;
        }
        shortlist.candidates.resize(most_tried_without_link);
    }
    double best = std::numeric_limits<double>::infinity();
    const auto keeps_up = [&](Candidate& candidate) {
        for (const Part& part : parts_) {
            if (candidate.rank() > best + furthest_behind ||
                candidate.misfit >= shortlist.healthy_misfit) {
                return false;
            }
            const double misfit = misfit_in(part, candidate.fault);
            candidate.misfit += misfit;
            if (part.observed->verdict == Verdict::fail && misfit < other_verdict) {
                candidate.evidence.push_back("it fails '" + part.observed->name +
                                             (misfit == 0 ? "' in the same way" : "' too"));
            }
        }
        best = std::min(best, candidate.rank());
        return true;
    };
    for (Candidate& candidate : std::exchange(shortlist.candidates, {})) {
        if (keeps_up(candidate)) {
            shortlist.candidates.push_back(std::move(candidate));
        }
    }
    sort_candidates(shortlist.candidates);
}

double PartSearch::misfit_in(const Part& part, const emu::Fault& fault) const {
    const bool has_failed = part.observed->verdict == Verdict::fail;
    // A wrong clock cannot be put into a snapshot, and may or may not break a part.
    if (std::holds_alternative<emu::WrongClock>(fault.kind)) {
        return 0;
    }
    // An intermittent contact may have held, or been open whenever it counted.
    if (const auto* contact = std::get_if<emu::IntermittentContact>(&fault.kind)) {
        const bool was_seen = (findings_.unsteady_keys & emu::contact_bit(contact->contact)) != 0;
        return has_failed && !was_seen
                   ? by_chance + misfit_of_run(part, {emu::StuckContact{contact->contact, false}})
                   : 0;
    }
    return misfit_of_run(part, fault);
}

double PartSearch::misfit_of_run(const Part& part, const emu::Fault& fault) const {
    const auto run = bench_.from_part(part.index, fault);
    run->validation.run_next_part();
    const Check& made = run->validation.checks().back();
    if (made.name != part.observed->name || made.verdict != part.observed->verdict) {
        return other_verdict;
    }
    if (made.verdict == Verdict::pass) {
        return 0;
    }
    return (made.detail == part.observed->detail ? 0 : other_detail) +
           misfit_of_replies(made.name, run->validation.findings());
}

// By the share of unhealthy bytes in which the two differ.
double PartSearch::misfit_of_replies(const std::string& part,
                                     const validation::Findings& simulated) const {
    const auto reply_in = [&part](const validation::Findings& findings) {
        const auto found = findings.replies.find(part);
        return found == findings.replies.end() ? std::vector<std::uint8_t>{} : found->second;
    };
    const auto seen = reply_in(findings_);
    const auto made = reply_in(simulated);
    const auto healthy = reply_in(bench_.healthy().findings());
    if (seen == made) {
        return 0;
    }
    if (seen.size() != made.size() || seen.size() != healthy.size()) {
        return other_replies;
    }
    double unhealthy = 0;
    double differing = 0;
    for (std::size_t index = 0; index < seen.size(); ++index) {
        const bool is_seen_wrong = seen[index] != healthy[index];
        const bool is_made_wrong = made[index] != healthy[index];
        unhealthy += is_seen_wrong || is_made_wrong ? 1 : 0;
        if (seen[index] != made[index]) {
            differing += is_seen_wrong && is_made_wrong ? 0.5 : 1;
        }
    }
    return other_replies * differing / unhealthy;
}

}  // namespace kitrig::diagnosis
